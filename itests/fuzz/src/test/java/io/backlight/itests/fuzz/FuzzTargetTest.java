package io.backlight.itests.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

/** What counts as a finding. */
class FuzzTargetTest {
    private static final byte[] INPUT = {};

    @Test
    void theParsersOwnExceptionWithACauseIsARefusal() throws Exception {
        assertThat(throwing(new IllegalArgumentException("too long")).check(INPUT))
                .contains("too long");
    }

    @Test
    void anyOtherExceptionIsAFinding() {
        Exception subclass = new NumberFormatException("For input string");

        assertThatThrownBy(() -> throwing(subclass).check(INPUT)).isSameAs(subclass);
    }

    @Test
    void aRefusalWithoutACauseIsAFinding() {
        assertThatThrownBy(() -> throwing(new IllegalArgumentException()).check(INPUT))
                .hasMessageContaining("no cause");
    }

    @Test
    void aRefusalThatComesTooLateIsAFinding() {
        TimeLimit passed = new TimeLimit(Duration.ofNanos(-1));

        assertThatThrownBy(() -> passed.check(throwing(new IllegalArgumentException("too long")), INPUT))
                .hasMessageContaining("ms of the processor");
    }

    @Test
    void variantsHaveExtremeNumbersAndRunsUpToTheLimit() {
        assertThat(SeedVariants.of("a=1\n".getBytes(UTF_8), 8).map(variant -> new String(variant, UTF_8)))
                .contains("a=1e20000000\n", "a=====1\n", "a=    1\n", "a=1\na=1\n");
    }

    private static FuzzTarget throwing(Exception e) {
        return FuzzTarget.of("test", 1, IllegalArgumentException.class, input -> {
            throw e;
        });
    }
}
