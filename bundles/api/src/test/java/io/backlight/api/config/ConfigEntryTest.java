package io.backlight.api.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    void aRuleMayBeNamedLikeTheTargetOfAReference() {
        Map<String, String> rules = Map.of("rule.target", "23:00 -> off", "Rule.night.target", "22:00 -> 5");

        assertThat(ConfigEntry.ofProperties("backlight.schedule", rules).values())
                .containsOnlyKeys("rule.target", "rule.night.target");
    }

    @ParameterizedTest
    @CsvSource({
        "backlight.display-1700000000000-3, kura.service.pid,           lobby,                                        lobby",
        "backlight.display.7f3a,            kura.service.pid,           backlight.display.7f3a,                       7f3a",
        "backlight.display~east,            kura.service.pid,           west,                                         east",
        "backlight.display,                 kura.service.pid,           backlight.display,                            ''",
        "backlight.display.7f3a,            felix.fileinstall.filename, file:/k/etc/backlight.display-east-1.cfg,     east-1",
        "backlight.display.7f3a,            felix.fileinstall.filename, file:/a%20b/backlight.display-caf%C3%A9.json, café",
        "backlight.display.7f3a,            felix.fileinstall.filename, file:/k/etc/backlight.display-100%.cfg,       7f3a",
        "backlight.display.7f3a,            felix.fileinstall.filename, file:/k/etc/other.cfg,                        7f3a"
    })
    void aGeneratedPidGivesWayToTheNameThatTheUserGave(String servicePid, String key, String value, String name) {
        ConfigEntry entry = ConfigEntry.ofProperties(
                "backlight.display", Map.of("service.pid", servicePid, key, value, ".private", "x"));

        assertThat(entry).isEqualTo(new ConfigEntry(new ConfigId("backlight.display", name), Map.of()));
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
