package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Configuration over MQTT, on the packaged gateway. */
class RemoteConfigIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .broker(broker.url(), "remote.config = true", "username = gw", "password = hunter2")
            .configure("backlight.remote", "undo.after.s = 5")
            .simulated("lobby", "ISL97673");

    @Test
    void aChangeOutlastsARestartUntilItsFileChanges() {
        start();
        assertMatches(ask("set", "{'set':{'backlight.display-lobby':{'poll.ms':50}}}"), "{'ok':true,'snapshot':1}");
        client.await(gateway.topic("info"), "{'displays':[{'pollMs':50}]}");

        gateway.kill();
        start();
        assertMatches(
                ask("get", "{}"),
                "{'configs':{'backlight.display-lobby':{'poll.ms':'50'}},'overridden':['backlight.display-lobby']}");

        gateway.simulated("lobby", "ISL97673", "poll.ms = 70");
        client.await(gateway.topic("info"), "{'displays':[{'pollMs':70}]}");
        assertMatches(ask("get", "{}"), "{'overridden':[]}");
    }

    @Test
    void rollbackBringsADeletedDisplayBackStillLit() {
        start();
        assertMatches(client.request(gateway.topic("lobby", "set"), "40"), "{'ok':true}");
        assertMatches(ask("set", "{'delete':['backlight.display-lobby']}"), "{'ok':true}");
        client.await(gateway.topic("lobby", "state"), "");

        int mark = client.mark();
        assertMatches(ask("rollback", "{}"), "{'ok':true,'changed':['backlight.display-lobby']}");

        client.await(mark, gateway.topic("lobby", "state"), "{'state':'ON','brightness':40}");
        assertMatches(client.request(gateway.topic("sim/lobby/set"), "{}"), "{'sim':{'lightChanges':1}}");
    }

    @Test
    void aRequestWithOneFaultOrOneForbiddenKeyChangesNothingAndNoSecretIsShown() {
        start();
        JsonNode before = ask("get", "{}").get("configs");
        String good = "'backlight.display-lobby':{'poll.ms':50}";

        assertMatches(
                ask("set", "{'set':{" + good + ",'backlight.journal':{'max.events':1}}}"),
                "{'error':{'code':'invalid-config'}}");
        for (String forbidden : List.of(
                "'backlight.mqtt-main':{'password':null,'password.file':'secret'}",
                "'backlight.mqtt-main':{'url':'" + broker.url().replace("tcp", "mqtt") + "'}",
                "'backlight.bus.sim-lobby':{'record':'../deploy/a.jar'}",
                "'org.apache.felix.scr':{'a':'b'}")) {
            assertMatches(ask("set", "{'set':{" + good + "," + forbidden + "}}"), "{'error':{'code':'forbidden'}}");
        }

        assertThat(ask("get", "{}").get("configs")).isEqualTo(before);
        assertMatches(before, "{'backlight.mqtt-main':{'password':'********'}}");
        assertThat(client.received(0, "#")).noneMatch(message -> message.text().contains("hunter2"));
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("hunter2"));
    }

    @Test
    void aChangeThatCutsTheGatewayOffUndoesItselfEvenAcrossAKill() {
        start();
        String nowhere = "tcp://" + Sandbox.LOOPBACK + ":" + Sandbox.freePort();
        assertMatches(
                ask("set", "{'id':'cut','set':{'backlight.mqtt-main':{'url':'" + nowhere + "','password':null}}}"),
                "{'ok':true,'undoAfterSeconds':5}");
        gateway.awaitLog("cannot connect");

        gateway.kill();
        gateway.start();

        client.await(0, gateway.topic("status"), 2, status -> status.matches("online"));
        assertMatches(ask("get", "{}"), "{'configs':{'backlight.mqtt-main':{'url':'" + broker.url() + "'}}}");
    }

    @Test
    void aChangeOfTheLinkThatWorksIsKept() {
        gateway.configure("backlight.remote", "undo.after.s = 120");
        start();

        ask("set", "{'id':'slow','set':{'backlight.mqtt-main':{'keep.alive.s':60}}}");

        client.await(gateway.topic("config/reply"), "{'id':'slow','kept':true}");
    }

    @Test
    void itIsOffUnlessSwitchedOn() {
        gateway.broker(broker.url());
        start();
        client.publish(gateway.topic("config/set"), "{\"delete\":[\"backlight.display-lobby\"]}");
        assertMatches(client.request(gateway.topic("lobby", "set"), "40"), "{'ok':true}");

        gateway.stop();
        assertThat(client.received(0, gateway.topic("config/reply"))).isEmpty();
        assertThat(gateway.data().resolve("remote-config")).doesNotExist();
    }

    private void start() {
        int mark = client.mark();
        gateway.start();
        client.await(mark, gateway.topic("status"), "online");
        client.await(mark, gateway.topic("lobby", "availability"), "online");
    }

    private JsonNode ask(String verb, String request) {
        return client.request(gateway.topic("config/" + verb), request);
    }
}
