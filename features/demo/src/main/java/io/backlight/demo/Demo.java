package io.backlight.demo;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Runs the packaged gateway and the packaged hub as children, with a broker beside them. */
@CommandLine.Command(
        name = "./demo",
        sortOptions = false,
        description = "Runs an MQTT broker, a gateway with four simulated chips and the hub, on loopback, until"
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
        String page = "http://127.0.0.1:" + pagePort + "/";
        workspace.prepare(url, page);
        SimulatedDaylight.start(workspace.sensor());

        // They stop before the broker, so that they can say goodbye.
        Deque<ChildProgram> children = new ConcurrentLinkedDeque<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(children, broker, workspace, url)));
        ChildProgram gateway = new ChildProgram(
                home.resolve("bin/backlight-gateway"),
                "connected to",
                "--config=" + workspace.config(),
                "--data=" + workspace.data());
        children.push(gateway);
        // First, or the hub would warn that it finds no gateway.
        gateway.awaitReady();
        ChildProgram hub = new ChildProgram(
                Path.of(System.getProperty("backlight.hub"), "bin/backlight-hub"),
                "/+/events",
                "--url=" + url,
                "--db=" + workspace.database(),
                "--http-port=" + pagePort,
                "--websocket-url=ws://127.0.0.1:" + brokerPort + "/mqtt");
        children.push(hub);
        hub.awaitReady();
        System.out.println("""

                The demo is running: gateway "demo" with four simulated displays. The kiosk follows a schedule, and
                the platform a light sensor whose day takes four minutes.

                  Dashboard      %s
                  Broker         %s
                  Configuration  %s (edits apply at once)

                Try these in another terminal:

                  ./backlight list
                  ./backlight set lobby 40
                  ./backlight set kiosk 100 --for 1min
                  ./backlight break lobby --string 3
                  ./backlight mend lobby
                  ./backlight history lobby

                The gateway's log follows. Ctrl-C ends the demo.
                """.formatted(page, url, workspace.config()));
        gateway.showNews();
        return gateway.exitStatus()
                .applyToEither(hub.exitStatus(), Function.identity())
                .join();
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

    private static void stop(Deque<ChildProgram> children, EmbeddedBroker broker, Workspace workspace, String url) {
        try {
            for (ChildProgram child : children) {
                child.stop();
            }
            workspace.withdraw(url);
            broker.stop();
        } catch (Exception e) {
            System.err.println("demo: could not tidy up: " + e);
        }
    }
}
