package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Artemis;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Drivers in the deploy folder: the example, and one whose {@code plan} throws. */
class DeployedDriverIT {
    private static final Path EXAMPLE =
            Checkout.find(Checkout.root().resolve("examples/driver/target"), "backlight-example-driver-*.jar");
    private static final Path THROWING =
            BundleCompiler.build("io.backlight.driver.isl976xx", """
            === broken/Driver.java
            package broken;

            @org.osgi.annotation.bundle.Header(name = "Bundle-Version", value = "99")
            @org.osgi.service.component.annotations.Component
            public class Driver implements io.backlight.api.chip.ChipDriver {
                public java.util.List<String> models() {
                    return java.util.List.of("ISL97673");
                }

                public java.util.Optional<io.backlight.api.chip.ChipPlan> plan(io.backlight.api.config.Settings settings) {
                    throw new IllegalStateException("no plan");
                }
            }
            """, GatewayProcess.bundle("api"));

    @AutoClose
    private final GatewayProcess gateway =
            new GatewayProcess("gw").environment("BACKLIGHT_JAVA_OPTS", "-Dbacklight.deploy.absence.ms=400");

    @Test
    void theCheckKnowsADeployedDriversChipAndKeysAndFailsForARefusedJar() {
        configureExample("led.ma = 20");
        assertThat(gateway.check().output()).contains("chip: is 'XB100'; it must be one of");

        put(EXAMPLE, "example.jar");
        assertThat(gateway.check().status()).isZero();

        configureExample("led.ma = 900");
        put(THROWING, "broken.jar");
        Child.Result check = gateway.simulated("lobby", "ISL97673").check();

        assertThat(check.status()).isEqualTo(1);
        assertThat(check.output().lines().filter(line -> line.matches("(deploy/|backlight\\.).*")))
                .containsExactly(
                        "deploy/broken.jar: refused: its code throws java.lang.IllegalStateException: no plan",
                        "backlight.display-sign.cfg: led.ma: is '900'; it must be 1 to 50");
        assertThat(gateway.data().toFile().list()).containsExactly("deploy");
    }

    @Test
    void theExampleDrivesItsChipAndADriverThatThrowsGivesWayAndShowsInInfo() {
        try (Artemis broker = Artemis.started();
                TestClient client = TestClient.connect(broker.url(), "backlight/#")) {
            configureExample("led.ma = 20");
            gateway.broker(broker.url()).simulated("lobby", "ISL97673").start().deploy(EXAMPLE);

            client.await(gateway.topic("sign", "availability"), "online");
            Jsons.assertMatches(client.insist(gateway.topic("sign", "set"), "40"), "{'state':{'brightness':40}}");
            JsonNode chip = client.request(gateway.topic("sim/sign/set"), "{'thermal':true}");
            assertThat(chip.findValue("registers").path("0x00").asInt()).isEqualTo(102);
            client.await(gateway.topic("events"), "{'display':'sign','type':'thermal-shutdown','state':'raised'}");

            put(THROWING, "broken.jar");

            gateway.awaitLog("Refused deploy/broken.jar", "no plan");
            gateway.awaitLog("Returned to the shipped io.backlight.driver.isl976xx");
            Jsons.assertMatches(client.insist(gateway.topic("lobby", "set"), "20"), "{'state':{'brightness':20}}");
            client.await(
                    0,
                    gateway.topic("info"),
                    info -> info.json().path("errors").toString().contains("deploy/broken.jar"));
            int mark = client.mark();
            Sandbox.delete(gateway.data().resolve("deploy/broken.jar"));
            client.await(mark, gateway.topic("info"), "{'errors':[]}");
        }
    }

    private void configureExample(String line) {
        gateway.configure("backlight.bus.sim-sign", "chip = ISL97673")
                .configure("backlight.display-sign", "bus = sign", "chip = XB100", line);
    }

    private void put(Path jar, String fileName) {
        Sandbox.write(gateway.data().resolve("deploy").resolve(fileName), Sandbox.io(() -> Files.readAllBytes(jar)));
    }
}
