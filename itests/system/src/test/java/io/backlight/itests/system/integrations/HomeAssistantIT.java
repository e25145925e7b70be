package io.backlight.itests.system.integrations;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.Retained;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Plays Home Assistant's part against the packaged gateway and Mosquitto, using only what discovery tells it. */
class HomeAssistantIT {
    private static final String LOBBY = "homeassistant/device/gw/lobby/config";
    private static final Pattern MEMBER = Pattern.compile("value_json\\.(\\w+)(?:\\['([\\w-]+)'])?( \\| default)?");

    private static Mosquitto broker;
    private static GatewayProcess gateway;
    private static TestClient client;

    @BeforeAll
    static void start() {
        broker = Mosquitto.started();
        client = TestClient.connect(broker.url(), "#");
        gateway = new GatewayProcess("gw")
                .broker(broker.url(), "homeassistant = true", "telemetry.s = 1")
                .simulated("lobby", "ISL97673", "rset.ohms = 20.1k")
                .start();
        client.await(gateway.topic("lobby", "availability"), "online");
    }

    @AfterAll
    static void stop() {
        client.close();
        gateway.close();
        broker.close();
    }

    private static JsonNode component(String key) {
        return client.await(LOBBY, "{}").json().path("components").path(key);
    }

    @Test
    void aLateSubscriberFindsALightThatDimsTheChip() {
        client.await(LOBBY, "{}");
        JsonNode light;
        try (TestClient late = TestClient.connect(broker.url(), "homeassistant/device/+/+/config")) {
            light = assertMatches(late.await(LOBBY, "{}").json(), """
                    {'device':{'identifiers':['backlight/gw/display/lobby'],'model':'ISL97673'},
                     'origin':{'name':'Backlight Gateway'},
                     'components':{'light':{'platform':'light','schema':'json','brightness_scale':100,'flash':false,
                       'supported_color_modes':['brightness'],'availability_mode':'all',
                       'availability':[{'topic':'backlight/gw/status'},{'topic':'backlight/gw/display/lobby/availability'}]}}}
                    """).at("/components/light");
        }
        int mark = client.mark();

        client.publish(light.path("command_topic").asText(), "{\"state\":\"ON\",\"brightness\":40,\"transition\":0.0}");

        client.await(mark, light.path("state_topic").asText(), "{'state':'ON','brightness':40}");
        assertMatches(client.request(gateway.topic("sim/lobby/set"), "{}"), "{'sim':{'registers':{'0x00':102}}}");
    }

    @Test
    void aProblemSensorSeesAFaultAndTheRetryButtonEndsIt() {
        JsonNode sensor = assertMatches(component("channel-failed"), """
                {'platform':'binary_sensor','device_class':'problem',
                 'value_template':"{{ 'ON' if 'channel-failed' in value_json.faults else 'OFF' }}"}""");
        client.request(gateway.topic("lobby", "set"), "ON");
        int mark = client.mark();
        client.request(gateway.topic("sim/lobby/set"), "{'open':[3]}");
        client.await(mark, sensor.path("state_topic").asText(), "{'faults':['channel-failed']}");
        client.request(gateway.topic("sim/lobby/set"), "{'mend':'all'}");
        mark = client.mark();

        client.publish(
                component("retry").path("command_topic").asText(),
                component("retry").path("payload_press").asText());

        client.await(mark, sensor.path("state_topic").asText(), "{'faults':[]}");
    }

    @Test
    void everySensorReadsAMemberThatItsTopicCarries() {
        JsonNode components = client.await(LOBBY, "{}").json().path("components");
        assertThat(components.findValuesAsText("unique_id"))
                .hasSize(components.size())
                .doesNotHaveDuplicates();
        List<JsonNode> sensors = components.findParents("value_template");
        assertThat(sensors).hasSize(19);
        for (JsonNode sensor : sensors) {
            Matcher member = MEMBER.matcher(sensor.path("value_template").asText());
            assertThat(member.find()).isTrue();
            JsonNode value = client.await(sensor.path("state_topic").asText(), "{}")
                    .json()
                    .path(member.group(1));
            value = member.group(2) == null ? value : value.path(member.group(2));
            assertThat(!value.isMissingNode() || member.group(3) != null)
                    .as(sensor.toString())
                    .isTrue();
        }
        assertMatches(component("current"), "{'enabled_by_default':true,'entity_category':'diagnostic'}");
    }

    @Test
    void itsBirthMessageBringsTheDiscoveryAgain() {
        String first = client.await(LOBBY, "{}").text();
        int mark = client.mark();

        client.publish("homeassistant/status", "online");

        assertThat(client.await(mark, LOBBY, "{}").text()).isEqualTo(first);
    }

    @Test
    void afterItsRestartEverySensorHasAValueLongBeforeTelemetryIsDue() {
        try (GatewayProcess quiet = new GatewayProcess("quiet")
                .broker(broker.url(), "homeassistant = true", "homeassistant.prefix = ha")
                .simulated("gate", "ISL97673")
                .start()) {
            JsonNode discovery =
                    client.await("ha/device/quiet/gate/config", "{}").json();
            client.await(quiet.topic("gate", "telemetry"), "{}");
            client.await(quiet.topic("gate", "state"), "{}");
            client.await(quiet.topic("gate", "availability"), "online");
            assertThat(Retained.at(broker).keySet()).containsAll(discovery.findValuesAsText("state_topic"));
            int mark = client.mark();

            client.publish("ha/status", "online");

            for (String leaf : List.of("availability", "state", "telemetry")) {
                client.await(mark, quiet.topic("gate", leaf), any -> true);
            }
        }
    }

    @Test
    void aDisplayIsAnnouncedChangedAndRemovedWithItsFile() {
        String topic = "homeassistant/device/gw/hall/config";
        gateway.simulated("hall", "ISL97635");
        client.await(topic, "{'components':{'current':{'enabled_by_default':false}}}");
        gateway.simulated("hall", "ISL97635", "rset.ohms = 36.6k");
        client.await(topic, "{'components':{'current':{'enabled_by_default':true}}}");

        gateway.unconfigure("backlight.display-hall");

        client.await(topic, "");
    }

    @Test
    void replacingABundleRemovesNoDevice() {
        client.await(LOBBY, "{}");
        int mark = client.mark();
        for (String module : List.of("display", "mqtt-homeassistant")) {
            int before = client.mark();
            gateway.deploy(GatewayProcess.bundle(module));
            client.await(before, LOBBY, "{}");
        }

        assertThat(client.received(mark, LOBBY))
                .noneMatch(message -> message.text().isEmpty());
    }
}
