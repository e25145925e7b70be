package io.backlight.itests.archive;

import static io.backlight.itests.harness.Jsons.assertMatches;

import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Artemis;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Artemis has dots between the levels of its own addresses, and yet keeps them apart from slashes. */
class ArtemisIT {
    @AutoClose
    private final Artemis broker = Artemis.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "#");

    @AutoClose
    private final GatewayProcess gateway =
            new GatewayProcess("gw.plant").broker(broker.url()).simulated("hall.2", "ISL97673");

    @Test
    void namesWithDotsAndTheRollCallWork() {
        gateway.start();
        client.await(gateway.topic("hall.2", "availability"), "online");

        assertMatches(client.request(gateway.topic("hall.2", "set"), "40"), "{'ok':true}");
        int mark = client.mark();
        assertMatches(client.request("backlight/groups/@roll-call/set", "{'announce':true}"), "{'gateway':'gw.plant'}");

        client.await(mark, gateway.topic("info"), "{'errors':[]}");
        client.await(mark, gateway.topic("status"), "online");
    }
}
