package io.backlight.demo;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Runs the packaged gateway as a child, with a broker and the dashboard beside it. */
@CommandLine.Command(
        name = "./demo",
        sortOptions = false,
        description = "Runs an MQTT broker, a gateway with four simulated chips and the dashboard, on loopback, until"
                + " Ctrl-C. Each run starts afresh.")
public final class Demo implements Callable<Integer> {
    private static final int USUAL_MQTT_PORT = 1883;
    private static final int USUAL_HTTP_PORT = 8080;
    private static final int MAX_PORT = 65_535;

    @Option(
            names = "--mqtt-port",
            paramLabel = "N",
            description = "The broker's port (" + USUAL_MQTT_PORT + ", or a free one).")
    private @Nullable Integer mqttPort;

    @Option(
            names = "--http-port",
            paramLabel = "N",
            description = "The dashboard's port (" + USUAL_HTTP_PORT + ", or a free one).")
    private @Nullable Integer httpPort;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Print this text.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Demo())
                .setExecutionExceptionHandler((problem, command, parsed) -> {
                    command.getErr().println("demo: " + problem.getMessage());
                    return 1;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        Path home = Path.of(System.getProperty("backlight.home"));
        int brokerPort = choose("--mqtt-port", mqttPort, USUAL_MQTT_PORT);
        String url = "tcp://127.0.0.1:" + brokerPort;
        Workspace workspace = new Workspace(Path.of(System.getProperty("backlight.demo")), brokerPort);
        EmbeddedBroker broker = new EmbeddedBroker(brokerPort, workspace.folder());
        int pagePort = choose("--http-port", httpPort, USUAL_HTTP_PORT);
        DashboardServer.start(pagePort, home.resolve("dashboard"), "ws://127.0.0.1:" + brokerPort + "/mqtt");
        workspace.prepare(url);
        SimulatedDaylight.start(workspace.sensor());

        Process gateway = new ProcessBuilder(
                        home.resolve("bin/backlight-gateway").toString(),
                        "--config",
                        workspace.config().toString(),
                        "--data",
                        workspace.data().toString())
                .redirectErrorStream(true)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(gateway, broker, workspace, url)));
        relay(gateway, """

                The demo is running: gateway "demo" with four simulated displays. The kiosk follows a schedule, and
                the platform a light sensor whose day takes four minutes.

                  Dashboard      http://127.0.0.1:%d/
                  Broker         %s
                  Configuration  %s (edits apply at once)

                Try these in another terminal:

                  ./backlight list
                  ./backlight set lobby 40
                  ./backlight set kiosk 100 --for 1min
                  ./backlight break lobby --string 3
                  ./backlight mend lobby

                The gateway's log follows. Ctrl-C ends the demo.
                """.formatted(pagePort, url, workspace.config()));
        return gateway.waitFor();
    }

    /** Shows the welcome once the gateway is on the broker; of the lines before that, only what went wrong. */
    private static void relay(Process gateway, String welcome) throws IOException {
        boolean ready = false;
        try (BufferedReader log = gateway.inputReader(StandardCharsets.UTF_8)) {
            for (String line = log.readLine(); line != null; line = log.readLine()) {
                if (ready || !line.contains(" INFO ")) {
                    System.out.println(line);
                } else if (line.contains("connected to")) {
                    ready = true;
                    System.out.println(welcome);
                }
            }
        }
    }

    private static int choose(String option, @Nullable Integer asked, int usual) throws IOException {
        if (asked != null && (asked < 1 || asked > MAX_PORT)) {
            throw new IOException(option + " is " + asked + "; it must be 1 to " + MAX_PORT);
        }
        try {
            return tryPort(asked == null ? usual : asked);
        } catch (BindException e) {
            if (asked != null) {
                throw new IOException(
                        "cannot listen on port " + asked + " (" + e.getMessage() + "); give " + option + " another", e);
            }
            return tryPort(0);
        }
    }

    private static int tryPort(int port) throws IOException {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }

    /** The gateway goes first, so that it can say goodbye. */
    private static void stop(Process gateway, EmbeddedBroker broker, Workspace workspace, String url) {
        try {
            gateway.toHandle().destroy();
            gateway.waitFor();
            workspace.withdraw(url);
            broker.stop();
        } catch (Exception e) {
            System.err.println("demo: could not tidy up: " + e);
        }
    }
}
