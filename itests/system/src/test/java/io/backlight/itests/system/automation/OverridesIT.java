package io.backlight.itests.system.automation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Commands, remote configuration and hot swaps meet a schedule and a sensor, on the packaged gateway and Mosquitto. */
class OverridesIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/gw/#");

    @AutoClose
    private final AutomatedSite site = new AutomatedSite();

    private final GatewayProcess gateway = site.gateway.broker(broker.url(), "remote.config = true");

    @Test
    void aManualLevelOutlastsSwapsAndARestartAndEndsAtTheNextRule() {
        site.schedule("rule.open = 07:30 -> 80");
        gateway.start();
        awaitState("{'brightness':80,'control':'schedule'}");
        site.shine("200");
        site.sensor("device = iio/roof");
        gateway.awaitLog("Applied " + AutomatedSite.SENSOR);
        Instant night = LocalDate.now(site.zone).atTime(23, 0).toInstant(site.zone);
        String until = night.toString().replace("Z", ".000Z");
        swapAll();
        awaitState("{'brightness':80,'control':'schedule'}");

        Jsons.assertMatches(command("-20"), "{'brightness':60,'control':'manual','until':'" + until + "'}");
        swapAll();
        gateway.stop();
        gateway.start();
        awaitState("{'brightness':60,'control':'manual','until':'" + until + "'}");

        Jsons.assertMatches(command("{'brightness':100,'for':3}"), "{'brightness':100}");
        awaitState("{'brightness':60,'control':'manual'}");

        gateway.stop();
        site.schedule("rule.open = 07:30 -> 80", "rule.dim = " + site.inSeconds(1) + " -> 40");
        gateway.start();
        awaitState("{'brightness':40,'control':'schedule'}");

        Jsons.assertMatches(command("TOGGLE"), "{'state':'OFF','control':'manual'}");
        Jsons.assertMatches(command("{'action':'auto'}"), "{'state':'ON','brightness':40,'control':'schedule'}");
        assertThat(site.levels()).containsExactly(80L, 60L, 100L, 60L, 40L, 0L, 40L);
        assertThat(gateway.process().log()).noneMatch(line -> line.contains(" ERROR "));
    }

    @Test
    void aSensorOnATopicRaisesOneEventWhenItFallsSilent() {
        site.sensor("topic = sensors/roof", "field = light.lux", "silent.after.s = 1", "silent.brightness = 60");
        gateway.start();
        client.await(gateway.topic("events"), "{'type':'sensor-silent','state':'raised','source':'ambient:roof'}");
        awaitState("{'brightness':60,'control':'ambient'}");
        gateway.deploy(GatewayProcess.bundle("ambient"));

        site.sensor("topic = sensors/roof", "field = light.lux", "silent.brightness = 60");
        gateway.awaitLog("Applied " + AutomatedSite.SENSOR);
        Wait.patiently().untilAsserted(() -> {
            client.publish("sensors/roof", "{\"light\":{\"lux\":800}}");
            assertThat(site.levels()).endsWith(80L);
        });

        client.await(gateway.topic("events"), "{'type':'sensor-silent','state':'cleared'}");
        assertThat(client.received(0, gateway.topic("events"))).hasSize(2);
    }

    @Test
    void theEventOfASilentSensorThatIsRenamedWhileTheGatewayIsStoppedIsCleared() {
        site.sensor("device = iio/roof", "silent.after.s = 1");
        gateway.start();
        client.await(gateway.topic("events"), "{'type':'sensor-silent','state':'raised','source':'ambient:roof'}");
        gateway.stop();

        Path file = gateway.config().resolve(AutomatedSite.SENSOR + ".cfg");
        Sandbox.io(() -> Files.move(file, file.resolveSibling("backlight.ambient-top.cfg")));
        site.shine("600");
        gateway.start();

        client.await(gateway.topic("events"), "{'type':'sensor-silent','state':'cleared','source':'ambient:roof'}");
    }

    @Test
    void aScheduleComesAndGoesFromAfarWithItsPlanButNoFolderCanBeNamed() {
        String plan = gateway.topic("lobby", "plan");
        gateway.start();
        awaitState("{'brightness':100,'control':'manual'}");
        assertThat(client.received(0, plan)).isEmpty();

        client.insist(
                gateway.topic("config/set"),
                "{'set':{'backlight.schedule-shop':{'groups':'all','zone':'%s','rule.path':'7:30 -> 80'}}}"
                        .formatted(site.zone));
        client.await(plan, "{'schedule':'shop','date':'" + LocalDate.now(site.zone) + "'}");
        awaitState("{'brightness':80,'control':'schedule'}");

        Jsons.assertMatches(
                client.request(
                        gateway.topic("config/set"),
                        "{'set':{'backlight.ambient-x':{'groups':'all','curve':'0:1,9:9','device':'iio/roof'}}}"),
                "{'error':{'code':'forbidden'}}");

        int mark = client.mark();
        client.insist(gateway.topic("config/set"), "{'delete':['backlight.schedule-shop']}");
        client.await(mark, plan, removal -> removal.text().isEmpty());
        assertThat(site.levels()).containsExactly(100L, 80L);
    }

    private void swapAll() {
        for (String bundle : List.of("schedule", "display", "ambient")) {
            gateway.deploy(GatewayProcess.bundle(bundle));
        }
    }

    private JsonNode command(String payload) {
        JsonNode reply = client.request(gateway.topic("lobby", "set"), payload);
        Jsons.assertMatches(reply, "{'ok':true}");
        return reply.path("state");
    }

    private void awaitState(String pattern) {
        client.await(gateway.topic("status"), "online");
        Wait.patiently()
                .untilAsserted(() -> Jsons.assertMatches(
                        client.request(gateway.topic("lobby", "get"), "{}").path("state"), pattern));
    }
}
