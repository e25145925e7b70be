package io.backlight.config.internal.logging;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.support.log.LogLevels;
import io.backlight.support.log.LogLevels.Threshold;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LogLevelControlTest {
    private static final Set<String> BUNDLES = Set.of("display", "journal", "mqtt-bridge");
    private final List<Runnable> timers = new ArrayList<>();
    private LogLevelControl control;

    @BeforeEach
    void startWithOneLevelGivenToJava() {
        LogLevels.set(Map.of("journal", Threshold.DEBUG));
        control = new LogLevelControl((delay, task) -> timers.add(task));
    }

    @AfterEach
    void forgetLevels() {
        LogLevels.set(Map.of());
    }

    private static Settings settings(Map<String, String> values) {
        return new Settings(LogConfig.class, new ConfigEntry(ConfigId.parse(LogConfig.PID), values));
    }

    private void configure(Map<String, String> values) {
        control.configure(LogSettings.read(settings(values), BUNDLES));
    }

    @Test
    void theFileAddsToWhatJavaWasGivenAndReplacesWhatTheShellSet() {
        control.set("display", Threshold.TRACE);
        configure(Map.of("level", "WARN", "trace", "io.backlight.mqtt.bridge"));
        assertThat(LogLevels.get()).hasToString("{all=WARN, journal=DEBUG, mqtt-bridge=TRACE}");
        control.close();
        timers.forEach(Runnable::run);
        assertThat(LogLevels.get()).hasToString("{journal=DEBUG}");
    }

    @Test
    void detailEndsByItselfCountedFromTheLastChange() {
        configure(Map.of("level", "warn", "debug", "display"));
        control.set("mqtt-bridge", Threshold.TRACE);
        timers.get(0).run();
        assertThat(LogLevels.get()).containsKeys("display", "mqtt-bridge");
        timers.get(1).run();
        assertThat(LogLevels.get()).hasToString("{all=WARN, journal=DEBUG}");
    }

    @Test
    void detailCanBeAskedForWithNoEnd() {
        configure(Map.of("level", "trace", "detail.s", "0"));
        assertThat(timers).isEmpty();
        assertThat(LogLevels.get()).containsEntry("all", Threshold.TRACE);
    }

    @Test
    void aMistypedBundleIsRefusedWithTheChoices() {
        Settings settings = settings(Map.of("debug", "display, brige"));
        LogSettings.read(settings, BUNDLES);
        assertThat(settings.problems()).singleElement().asString().contains("'brige'", "mqtt-bridge");
    }
}
