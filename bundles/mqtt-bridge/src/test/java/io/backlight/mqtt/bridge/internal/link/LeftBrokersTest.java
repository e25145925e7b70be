package io.backlight.mqtt.bridge.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.mqtt.bridge.internal.BridgeFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class LeftBrokersTest extends BridgeFixture {
    private static final String URLS = "url=tcp://a, tcp://b";

    private void moveTo(String server) {
        broker.server = server;
        reconnect();
    }

    @Test
    void aBridgeStartsWithTheBrokerThatItLastUsed() {
        start(URLS);
        for (String server : List.of("tcp://b", "tcp://a", "tcp://b")) {
            moveTo(server);
            stop();
            start(URLS);
            assertThat(broker.server).isEqualTo(server);
        }
    }

    @Test
    void aChangedListStartsWithItsFirst() {
        start(URLS);
        moveTo("tcp://b");
        stop();
        start("url=tcp://c, tcp://b");

        assertThat(broker.server).isEqualTo("tcp://c");
    }

    /** Every release must open this file. */
    @Test
    void opensFormat1() throws IOException {
        Files.writeString(
                Files.createDirectory(data.resolve("servers")).resolve("main.json"),
                "{\"format\":1,\"servers\":[\"tcp://b\"],\"url\":\"tcp://a, tcp://b\",\"last\":\"tcp://b\"}");
        start(URLS);

        assertThat(broker.server).isEqualTo("tcp://b");
    }
}
