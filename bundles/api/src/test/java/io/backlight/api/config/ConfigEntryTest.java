package io.backlight.api.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConfigEntryTest {
    @Test
    void takesConfigAdminsPropertiesAsTextWithoutTheFrameworksOwn() {
        ConfigEntry entry = ConfigEntry.ofProperties(
                "backlight.display",
                Map.of(
                        "service.pid",
                        "backlight.display~east-1",
                        "component.id",
                        7L,
                        "felix.fileinstall.filename",
                        "x",
                        "bus.target",
                        "(a=b)",
                        "_mark",
                        "true",
                        "Poll.MS",
                        50,
                        "channels",
                        new int[] {0, 1},
                        "tied",
                        List.of("0-1"),
                        "groups",
                        new String[] {"a", "b"}));
        assertThat(entry.id()).isEqualTo(new ConfigId("backlight.display", "east-1"));
        assertThat(entry.values())
                .isEqualTo(Map.of("poll.ms", "50", "channels", "0,1", "tied", "0-1", "groups", "a,b"));
    }

    @Test
    void theNameIsWhatFollowsTheFirstDash() {
        ConfigId id = ConfigId.parse("backlight.bus.mux-east-1");
        assertThat(id).isEqualTo(new ConfigId("backlight.bus.mux", "east-1"));
        assertThat(id.fileName()).isEqualTo("backlight.bus.mux-east-1.cfg");
        assertThat(ConfigId.parse("backlight.gateway").name()).isEmpty();
    }

    @Test
    void printsNoValue() {
        assertThat(new ConfigEntry(ConfigId.parse("backlight.mqtt-a"), Map.of("password", "hunter2")))
                .hasToString("backlight.mqtt-a [password]");
    }
}
