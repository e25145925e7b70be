package io.backlight.mqtt.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.mqtt.bridge.internal.config.BridgeValidator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest extends BridgeFixture {
    private final BridgeValidator validator = new BridgeValidator(broker);

    @ParameterizedTest
    @ValueSource(strings = {"a/+", "#", "/a", "a//b", "$SYS", "a b"})
    void refusesARootThatIsNoPlainTopic(String root) {
        assertThat(validator.validate(entry("main", "root=" + root), List.of()))
                .extracting(Problem::key)
                .containsExactly("root");
    }

    @Test
    void refusesASecondBridgeToOneBrokerUnlessItsRootDiffers() {
        List<ConfigEntry> others = List.of(entry("main"));

        assertThat(validator.validate(entry("copy"), others))
                .singleElement()
                .asString()
                .contains("backlight.mqtt-main.cfg");
        assertThat(validator.validate(entry("copy", "root=site/lights/"), others))
                .isEmpty();
    }

    @Test
    void onlyAGoodChangeRestartsTheBridge() {
        start();

        supervisor.configure(entry("main", "rot=x"));
        lane.run();
        assertThat(problems).singleElement().asString().contains("'root'");
        supervisor.configure(entry("main"));
        lane.run();
        assertThat(problems).isEmpty();
        assertThat(broker.opened).isEqualTo(1);

        supervisor.configure(entry("main", "root=x"));
        lane.run();
        broker.connect();
        settle();
        assertThat(broker.retained)
                .containsEntry("backlight/gw/status", "offline")
                .containsEntry("x/gw/status", "online");
    }
}
