package io.backlight.mqtt.bridge.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SessionFiltersTest extends BridgeFixture {
    private static final Duration LONG = Duration.ofMinutes(2);

    private BridgeExtension listenTo(String filter) {
        BridgeExtension extension = bridge -> Optional.of(new BridgeExtension.Attachment() {
            @Override
            public List<String> filters() {
                return List.of(filter);
            }

            @Override
            public void received(Received message) {}
        });
        services.extensions().add(extension);
        settle();
        return extension;
    }

    @Test
    void aFilterThatNobodyWantsGoesAndCanComeBack() {
        start();
        services.extensions().remove(listenTo("sensors/old"));
        listenTo("sensors/new");
        lane.advance(LONG);
        assertThat(broker.session).hasSize(5).contains("sensors/new");

        listenTo("sensors/old");

        assertThat(broker.session).contains("sensors/old");
    }

    @Test
    void oneThatWasDroppedWhileTheGatewayWasStoppedGoesToo() {
        BridgeExtension extension = listenTo("homeassistant/status");
        start();
        stop();
        services.extensions().remove(extension);
        start();
        assertThat(broker.session).contains("homeassistant/status");

        lane.advance(LONG);

        assertThat(broker.session).hasSize(4);
    }

    @Test
    void aBundleThatIsReplacedIsNeverWithoutItsFilter() {
        start();
        for (int i = 0; i < 10; i++) {
            services.extensions().remove(listenTo("sensors/roof"));
            lane.advance(Duration.ofSeconds(20));
            assertThat(broker.session).contains("sensors/roof");
        }
    }

    @Test
    void oneThatReturnsAtTheLastMomentKeepsItsFilter() {
        start();
        for (int early = 0; early <= 40; early += 5) {
            BridgeExtension extension = listenTo("sensors/roof");
            services.extensions().remove(extension);
            lane.advance(SessionFilters.GRACE.plusMillis(20 - early));
            services.extensions().add(extension);
            lane.advance(LONG);

            assertThat(broker.session).as("%d ms early", early).contains("sensors/roof");
            services.extensions().remove(extension);
        }
    }

    @Test
    void requestsAreHeardWhileTheyAreSwitchedOnThoughTheirBundleIsAway() {
        start("remote.config=true");
        services.extensions().remove(listenTo("backlight/gw/config/set"));
        lane.advance(LONG);

        assertThat(broker.session).contains("backlight/gw/config/set");
    }

    @Test
    void aRefusalEndsWithTheNeedForItsFilter() {
        broker.grants = filter -> !filter.startsWith("sensors/");
        start();
        BridgeExtension extension = listenTo("sensors/roof");
        assertThat(info()).contains("sensors/roof");

        services.extensions().remove(extension);
        lane.advance(LONG);

        assertThat(info()).contains("\"errors\":[]");
    }

    /** Every release must open this file. */
    @Test
    void opensFormat1() throws IOException {
        Files.writeString(
                Files.createDirectory(data.resolve("filters")).resolve("main.json"),
                "{\"format\":1,\"servers\":{\"tcp://broker\":[\"sensors/old\"]}}");
        broker.session.add("sensors/old");
        start();
        lane.advance(LONG);

        assertThat(broker.session).hasSize(4);
    }
}
