package io.backlight.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConsoleLogTest {
    @ParameterizedTest
    @EnumSource(names = {"DEBUG", "TRACE"})
    void detailIsShownOfOurBundlesAlone(System.Logger.Level level) {
        Module module = getClass().getModule();

        assertThat(new ConsoleLog().getLogger("io.backlight.x.Y", module).isLoggable(level))
                .isTrue();
        assertThat(new ConsoleLog().getLogger("javax.net.ssl", module).isLoggable(level))
                .isFalse();
        assertThat(ConsoleLog.format(Instant.EPOCH, level, "io.backlight.x.Y", "m"))
                .endsWith("Z " + level + " [Y] m\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1970-01-01T00:00:00.000Z", "2026-01-31T12:00:59.007Z"})
    void anEntryIsOneLineWithATimeOfFixedWidth(String time) {
        assertThat(ConsoleLog.format(Instant.parse(time), System.Logger.Level.WARNING, "io.x.Poller", "a\r\nb {0} ü"))
                .isEqualTo(time + " WARN  [Poller] a  b {0} ü\n");
    }
}
