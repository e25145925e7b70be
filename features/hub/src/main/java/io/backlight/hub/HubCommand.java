package io.backlight.hub;

import io.backlight.api.Text;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.EnvironmentDefaults;
import io.backlight.fleet.InvalidOptionException;
import io.backlight.hub.db.Database;
import io.backlight.hub.db.DatabaseOpenException;
import io.backlight.hub.ingest.Ingest;
import io.backlight.hub.store.RetentionPolicy;
import io.backlight.hub.web.DashboardFiles;
import io.backlight.hub.web.LoginFile;
import io.backlight.hub.web.WebServer;
import io.backlight.support.log.Log;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jdbi.v3.core.JdbiException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The entry point of {@code bin/backlight-hub}. */
@CommandLine.Command(
        name = "backlight-hub",
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true,
        description = "Keeps the states and events of a fleet, and serves them as a dashboard, routes and metrics.",
        footer = {"", "Each option can also be set as BACKLIGHT_DB, BACKLIGHT_HTTP_PORT, BACKLIGHT_URL and so on."})
public final class HubCommand implements Callable<Integer> {
    private static final Log LOG = Log.of(HubCommand.class);
    private static final int STOP_SECONDS = 10;

    @Mixin
    private final HubOptions options = new HubOptions();

    @Mixin
    private final BrokerOptions broker = new BrokerOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 50,
            description = "Print this text.")
    boolean help;

    @Option(names = "--version", versionHelp = true, order = 51, description = "Print the version.")
    boolean version;

    public static void main(String[] arguments) {
        HubLogging.configure();
        CommandLine line = new CommandLine(new HubCommand())
                .setExpandAtFiles(false)
                .setDefaultValueProvider(new EnvironmentDefaults(System.getenv()))
                .setParameterExceptionHandler((problem, given) -> fail(
                        ExitCode.USAGE,
                        Database.withoutSecrets(String.valueOf(problem.getMessage())) + "; see --help"));
        line.getCommandSpec()
                .version("backlight-hub " + HubCommand.class.getPackage().getImplementationVersion());
        System.exit(line.execute(arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        CountDownLatch stopped = new CountDownLatch(1);
        try {
            run(stopped);
            return ExitCode.OK;
        } catch (InvalidOptionException e) {
            return fail(ExitCode.USAGE, String.valueOf(e.getMessage()));
        } catch (DatabaseOpenException | IOException e) {
            return fail(ExitCode.SOFTWARE, String.valueOf(e.getMessage()));
        } catch (JdbiException e) {
            return fail(ExitCode.SOFTWARE, "cannot use the database: " + Database.describe(e));
        } finally {
            stopped.countDown();
        }
    }

    /** Every option is checked before anything is opened. */
    private void run(CountDownLatch stopped) throws DatabaseOpenException, IOException, InterruptedException {
        broker.check();
        InetSocketAddress address = options.address();
        LoginFile logins = options.logins();
        RetentionPolicy retention = options.retention();
        String name = options.name();
        DashboardFiles dashboard = new DashboardFiles(
                Path.of(System.getProperty("backlight.home", ""), "dashboard"), options.websocketUrl(), broker.root());
        PrometheusRegistry registry = new PrometheusRegistry();
        try (Database database = Database.open(options.database);
                Ingest ingest = new Ingest(broker, database, name, registry);
                WebServer web = new WebServer(database, ingest, registry, dashboard, logins)) {
            int port = web.start(address);
            ingest.start(retention);
            String host = address.getHostString();
            LOG.info("Backlight hub started on http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port
                    + "/ with the database " + Database.withoutSecrets(options.database));
            awaitSignal(stopped);
        }
    }

    /** Returns when the JVM is told to end, and keeps it alive until all is closed. */
    private static void awaitSignal(CountDownLatch stopped) throws InterruptedException {
        CountDownLatch signalled = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            signalled.countDown();
            try {
                var unused = stopped.await(STOP_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
        signalled.await();
    }

    private static int fail(int status, String why) {
        System.err.println("backlight-hub: " + Text.oneLine(why));
        return status;
    }
}
