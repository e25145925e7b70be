package io.backlight.hub.web;

import io.backlight.hub.db.Database;
import io.backlight.hub.ingest.Ingest;
import io.backlight.hub.query.InvalidQueryException;
import io.backlight.support.log.Log;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;

/** The HTTP server, with its limits and the form of its errors. */
public final class WebServer implements AutoCloseable {
    private static final Log LOG = Log.of(WebServer.class);
    private static final int MAX_THREADS = 20;
    private static final int MAX_CONNECTIONS = 500;
    private static final int MAX_HEADER_BYTES = 8 * 1024;

    private final Javalin server;

    public WebServer(
            Database database,
            Ingest ingest,
            PrometheusRegistry registry,
            DashboardFiles dashboard,
            @Nullable LoginFile logins) {
        Map<String, Handler> handlers = new HashMap<>(dashboard.handlers());
        handlers.putAll(new ApiRoutes(database, ingest, registry).handlers());
        RequestGuard guard = new RequestGuard(logins);
        server = Javalin.create(config -> {
            limit(config);
            config.routes.before(guard::check);
            handlers.forEach((path, handler) -> {
                config.routes.get(path, handler);
                config.routes.head(path, handler);
            });
            answerErrors(config.routes);
        });
    }

    /** Gives the port, which the system chooses if it was 0. */
    public int start(InetSocketAddress address) throws IOException {
        try {
            return server.start(address.getAddress().getHostAddress(), address.getPort())
                    .port();
        } catch (JavalinException e) {
            throw new IOException("cannot listen on " + address.getHostString() + ":" + address.getPort() + " ("
                    + Database.describe(e) + "); choose another --http-port or --http-host");
        }
    }

    @Override
    public void close() {
        server.stop();
    }

    private static void limit(JavalinConfig config) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, 4);
        threads.setName("hub-http");
        threads.setReservedThreads(0);
        config.jetty.threadPool = threads;
        config.jetty.modifyHttpConfiguration(http -> http.setRequestHeaderSize(MAX_HEADER_BYTES));
        config.jetty.modifyServer(jetty -> jetty.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, jetty)));
    }

    private static void answerErrors(RoutesConfig routes) {
        routes.exception(HttpResponseException.class, (e, request) -> fail(request, e.getStatus(), e.getMessage()));
        routes.exception(
                InvalidQueryException.class,
                (e, request) -> fail(request, HttpStatus.BAD_REQUEST.getCode(), e.getMessage()));
        routes.exception(JdbiException.class, (e, request) -> {
            LOG.warn("cannot read the database: " + Database.describe(e));
            fail(request, HttpStatus.SERVICE_UNAVAILABLE.getCode(), "the hub cannot read its database just now");
        });
        routes.exception(Exception.class, (e, request) -> {
            LOG.error("a request failed", e);
            fail(request, HttpStatus.INTERNAL_SERVER_ERROR.getCode(), "the hub has a defect; its log has more");
        });
    }

    private static void fail(Context request, int status, @Nullable String why) {
        ApiRoutes.answer(request.status(status), Map.of("error", String.valueOf(why)));
    }
}
