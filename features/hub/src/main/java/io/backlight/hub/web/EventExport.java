package io.backlight.hub.web;

import io.backlight.hub.db.Database;
import io.backlight.hub.query.EventQueries;
import io.backlight.hub.query.EventQueries.EventFilter;
import io.backlight.hub.query.PageRequest;
import io.backlight.hub.query.ResultPage;
import io.backlight.support.log.Log;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.jdbi.v3.core.JdbiException;

/** Sends all matching events as a file, a page at a time, so that neither memory nor a transaction grows with them. */
final class EventExport {
    private static final Log LOG = Log.of(EventExport.class);
    private static final int MAX_AT_ONCE = 2;

    private final EventQueries events;
    private final Semaphore running = new Semaphore(MAX_AT_ONCE);

    EventExport(EventQueries events) {
        this.events = events;
    }

    void send(Context request, EventFilter filter, String after) {
        if (!running.tryAcquire()) {
            request.header("Retry-After", "10");
            throw RequestGuard.refusal(
                    HttpStatus.TOO_MANY_REQUESTS, MAX_AT_ONCE + " files are being sent already; try again shortly");
        }
        try {
            ResultPage first = events.events(filter, new PageRequest(PageRequest.MAX_LIMIT, after));
            request.contentType("text/csv; charset=utf-8")
                    .header("Content-Disposition", "attachment; filename=\"backlight-events.csv\"");
            stream(request, filter, first);
        } finally {
            running.release();
        }
    }

    private void stream(Context request, EventFilter filter, ResultPage first) {
        try {
            OutputStream out = request.res().getOutputStream();
            out.write(EventCsv.HEADER.getBytes(StandardCharsets.UTF_8));
            ResultPage page = first;
            while (true) {
                out.write(page.items().stream()
                        .map(EventCsv::line)
                        .collect(Collectors.joining())
                        .getBytes(StandardCharsets.UTF_8));
                String next = page.next();
                if (next == null) {
                    return;
                }
                page = events.events(filter, new PageRequest(PageRequest.MAX_LIMIT, next));
            }
        } catch (IOException | JdbiException e) {
            // The status has gone out. Only a broken connection tells the other side that the file is not whole.
            LOG.warn("broke off a CSV file: " + Database.describe(e));
            ServletContextRequest.getServletContextRequest(request.req())
                    .getServletChannel()
                    .abort(e);
        }
    }
}
