package io.backlight.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentLinesTest {
    @Test
    void keepsTheNewestLinesWithinBothLimits() {
        RecentLines recent = new RecentLines();
        IntStream.range(0, 5000).forEach(i -> recent.add(i + "\n"));
        assertThat(recent.get())
                .hasSize(RecentLines.MAX_LINES)
                .startsWith("4000")
                .endsWith("4999");

        recent.add(("x".repeat(RecentLines.MAX_CHARS / 2) + "\n").repeat(3));
        assertThat(recent.get()).hasSize(2);
    }
}
