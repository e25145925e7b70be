package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Three gateway processes on one broker. */
class GroupsIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @Test
    void onePublishDimsEveryMemberOnEveryGatewayAndNothingElse() {
        try (GatewayProcess a = gateway("a");
                GatewayProcess b = gateway("b");
                GatewayProcess c = gateway("c")) {
            client.await(0, "+/+/display/+/availability", 6, each -> each.matches("online"));

            client.publish("backlight/groups/all/set", "{\"id\":\"all\",\"brightness\":100}");
            assertThat(repliers("{'id':'all','ok':true}", 6)).doesNotHaveDuplicates();
            client.publish("backlight/groups/nobody/set", "{\"id\":\"nobody\",\"brightness\":1}");
            client.publish("backlight/groups/night/set", "{\"id\":\"night\",\"brightness\":20}");
            client.publish("backlight/groups/night/set", "{\"id\":\"bad\",\"brightnes\":1}");

            assertThat(repliers("{'id':'night','ok':true}", 3)).containsExactlyInAnyOrder("a/sign", "b/sign", "c/sign");
            assertThat(repliers("{'id':'bad','ok':false}", 3)).containsExactlyInAnyOrder("a/sign", "b/sign", "c/sign");
            for (GatewayProcess gateway : List.of(a, b, c)) {
                assertMatches(client.request(gateway.topic("sim/sign/set"), "{}"), "{'sim':{'light':0.2}}");
                assertMatches(client.request(gateway.topic("sim/desk/set"), "{}"), "{'sim':{'light':1}}");
            }
            assertThat(client.received(0, "+/+/display/+/reply")).hasSize(12);
        }
    }

    private List<String> repliers(String pattern, int count) {
        return client.await(0, "+/+/display/+/reply", count, each -> each.matches(pattern)).stream()
                .map(each -> each.json().path("gateway").asText() + "/"
                        + each.json().path("display").asText())
                .toList();
    }

    private GatewayProcess gateway(String id) {
        return new GatewayProcess(id)
                .broker(broker.url())
                .simulated("sign", "ISL97673", "groups = outdoor, night")
                .simulated("desk", "ISL97635")
                .start();
    }
}
