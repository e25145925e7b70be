package io.backlight.itests.system.machines;

import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What a packaged gateway tells a socket that stands in for systemd's. */
class WatchdogIT {
    private static final String LISTENER = """
            import socket, sys
            listener = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
            listener.bind(sys.argv[1].replace("@", "\\0"))
            print("listening", flush=True)
            while True:
                print(listener.recv(4096).decode(), flush=True)
            """;
    private static final String ALIVE = "WATCHDOG=1";

    /** With a look every 250 ms, more than the limit of 3 s. */
    private static final int LOOKS_PAST_THE_LIMIT = 16;

    private final Path folder = Sandbox.folder("watchdog");
    private final String socket = "@backlight-test-" + UUID.randomUUID();

    @AutoClose
    private final Child systemd = new Child("systemd", new ProcessBuilder("python3", "-c", LISTENER, socket));

    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .broker(broker.url())
            .simulated("dead", "ISL97673")
            .simulated("hung", "ISL97673")
            .environment("NOTIFY_SOCKET", socket)
            .environment("WATCHDOG_USEC", "1000000")
            .environment("BACKLIGHT_JAVA_OPTS", "-Dbacklight.stuck.limit.ms=3000 -Dholder.folder=" + folder);

    @Test
    void aDeadBrokerChipOrBusIsNoReasonToFallSilentButAStuckThreadIs() throws IOException {
        assertThat(Child.run("mkfifo", folder.resolve("device").toString()).status())
                .isZero();
        systemd.awaitLog("listening");
        gateway.start();
        systemd.awaitLog(ALIVE);
        assertThat(systemd.log(1)).startsWith("READY=1");
        try (TestClient client = TestClient.connect(broker.url(), "backlight/#")) {
            for (String display : List.of("dead", "hung")) {
                client.await(gateway.topic(display, "availability"), "online");
                int mark = client.mark();
                client.request(
                        gateway.topic("sim/" + display + "/set"),
                        display.equals("dead") ? "{'unplugged':true}" : "{'hung':true}");
                client.await(mark, gateway.topic(display, "availability"), "offline");
            }
        }
        broker.stop();
        gateway.deploy(holderBundle());
        gateway.awaitLog("holder waits in the kernel");
        int mark = systemd.mark();
        patiently().until(() -> systemd.log(mark).size() >= LOOKS_PAST_THE_LIMIT);
        assertThat(systemd.log(mark)).containsOnly(ALIVE);

        Files.writeString(folder.resolve("device"), "x");
        gateway.awaitLog("The thread backlight-bus-hung is stuck");
        gateway.awaitLog("LaneHolder");
        systemd.awaitLog(mark, "STATUS=Stuck: backlight-bus-hung");
        patiently()
                .during(Duration.ofSeconds(1))
                .untilAsserted(
                        () -> assertThat(systemd.log(mark)).last().asString().startsWith("STATUS=Stuck"));

        assertThat(gateway.stop()).isZero();
        systemd.awaitLog("STOPPING=1");
    }

    private Path holderBundle() throws IOException {
        String classFile = LaneHolder.class.getName().replace('.', '/') + ".class";
        String headers = """
                Manifest-Version: 1.0
                Bundle-ManifestVersion: 2
                Bundle-SymbolicName: holder
                Bundle-Version: 1
                Bundle-Activator: %s
                Import-Package: org.osgi.framework,io.backlight.api.bus
                """.formatted(LaneHolder.class.getName());
        Path jar = folder.resolve("holder.jar");
        try (JarOutputStream out = new JarOutputStream(
                        Files.newOutputStream(jar),
                        new Manifest(new ByteArrayInputStream(headers.getBytes(StandardCharsets.UTF_8))));
                InputStream code = LaneHolder.class.getResourceAsStream("/" + classFile)) {
            out.putNextEntry(new JarEntry(classFile));
            code.transferTo(out);
        }
        return jar;
    }
}
