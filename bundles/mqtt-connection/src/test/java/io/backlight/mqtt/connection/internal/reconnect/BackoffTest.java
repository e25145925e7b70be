package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BackoffTest {
    @Property(seed = "1", tries = 50)
    void doublesUpToTheCapAndStartsAgainWhenReset(@ForAll long seed) {
        Backoff backoff = new Backoff(Duration.ofSeconds(3), new Random(seed));

        for (long ceilingMillis : new long[] {250, 500, 1000, 2000, 3000, 3000, 3000}) {
            assertThat(backoff.nextNanos() / 1_000_000).isBetween(ceilingMillis / 2, ceilingMillis);
        }
        backoff.reset();
        assertThat(backoff.nextNanos() / 1_000_000).isBetween(125L, 250L);
    }

    @Test
    void noTwoWaitsAtTheCapAreAlike() {
        Backoff backoff = new Backoff(Duration.ofSeconds(1), new Random(1));

        assertThat(LongStream.generate(backoff::nextNanos).limit(100)).doesNotHaveDuplicates();
    }
}
