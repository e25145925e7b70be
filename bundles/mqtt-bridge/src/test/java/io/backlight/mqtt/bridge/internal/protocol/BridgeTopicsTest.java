package io.backlight.mqtt.bridge.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.support.topic.TopicFilters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BridgeTopicsTest {
    private final BridgeTopics topics = new BridgeTopics("site/lights", "gw", "homeassistant");

    @ParameterizedTest
    @CsvSource({
        "site/lights/replies/me, true",
        "my/app, true",
        "site/lightsaber, true",
        "site/lights, false",
        "site/lights/replies, false",
        "site/lights/gw/status, false",
        "site/lights/groups/all/set, false",
        "homeassistant/light/x/config, false",
        "spBv1.0/g/DDATA/gw/d, false",
        "$CONTROL/x, false",
        "my/+, false",
        "my/#, false",
        "a/////////////////////////////////b, false",
        "'', false"
    })
    void repliesOnlyWhereTheGatewayLendsNoRights(String topic, boolean allowed) {
        assertThat(topics.allowsResponse(topic)).isEqualTo(allowed);
    }

    @ParameterizedTest
    @CsvSource({
        "a/+, a/b, true",
        "a/+, a/b/c, false",
        "a/+, a, false",
        "a/#, a, true",
        "a/#, a/b/c, true",
        "a/b, a/c, false"
    })
    void matchesFiltersAsMqttDoes(String filter, String topic, boolean matches) {
        assertThat(TopicFilters.matches(filter, topic)).isEqualTo(matches);
    }

    @Test
    void aSubscriptionLeftFromAnotherIdOrRootAddressesNothing() {
        assertThat(topics.address("site/lights/gw/display/d/set"))
                .isEqualTo(new BridgeTopics.Address(BridgeTopics.Address.Kind.SET, "d"));
        assertThat(topics.address("site/lights/old/display/d/set")).isNull();
        assertThat(topics.address("backlight/groups/all/set")).isNull();
    }
}
