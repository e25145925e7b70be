package io.backlight.monitor.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Reading;
import io.backlight.api.journal.Occurrence;
import io.backlight.monitor.internal.noise.NoisyBuses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoisyBusTest {
    private final MonitorFixture fixture = new MonitorFixture();
    private final List<ScriptedDisplay> displays = new ArrayList<>(List.of(fixture.display));
    private final Random random = new Random(1);

    private void crowd() {
        for (int i = 1; i < 64; i++) {
            displays.add(new ScriptedDisplay("d" + i));
            fixture.watches.add(displays.get(i));
        }
    }

    /** Polls every display, spoiling one read in so many of the first few displays' reads. */
    private List<String> poll(int seconds, int pollMillis, int oneIn, int spoiledDisplays) {
        for (int millis = 0; millis < seconds * 1000; millis += pollMillis) {
            for (int i = 0; i < displays.size(); i++) {
                if (i < spoiledDisplays && random.nextInt(oneIn) == 0) {
                    displays.get(i).read(new Reading.Unconfirmed());
                }
                displays.get(i).read(MonitorFixture.HEALTHY);
            }
            fixture.lane.advance(Duration.ofMillis(pollMillis));
        }
        return fixture.read();
    }

    private List<String> clean(int seconds) {
        return poll(seconds, 100, 1, 0);
    }

    @ParameterizedTest
    @CsvSource({"20,60", "100,75", "1000,600"})
    void oneReadInTwentyFiveRaisesOneEventHoweverLongItLasts(int pollMillis, int withinSeconds) {
        assertThat(poll(withinSeconds, pollMillis, 25, 1)).containsExactly("+bus-noisy");
        assertThat(poll(3600, pollMillis, 25, 1)).isEmpty();
        assertThat(fixture.all.get(0))
                .extracting(Occurrence::display, Occurrence::source)
                .containsExactly(null, "bus:i2c1");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 64})
    void sixtyFourDisplaysOnOneWireGiveOneEventWhetherOneCableIsLooseOrAll(int loose) {
        crowd();
        assertThat(poll(300, 100, 25, loose)).containsExactly("+bus-noisy");
        assertThat(clean(100)).isEmpty();
        assertThat(clean(40)).containsExactly("-bus-noisy");
    }

    @Test
    void strayReadsAndAShortBurstRaiseNothing() {
        crowd();
        assertThat(poll(1800, 100, 2000, 64)).isEmpty();
        assertThat(poll(10, 100, 2, 64)).isEmpty();
        assertThat(clean(60)).isEmpty();
    }

    @Test
    void noiseThatComesAndGoesStaysOneEvent() {
        List<String> events = new ArrayList<>();
        for (int round = 0; round < 20; round++) {
            events.addAll(poll(90, 100, 25, 1));
            events.addAll(clean(90));
        }
        assertThat(events).containsExactly("+bus-noisy");
    }

    @Test
    void aCrashNeitherRepeatsTheEventNorLosesItsEnd() {
        poll(120, 100, 25, 1);
        fixture.crash();
        assertThat(poll(120, 100, 25, 1)).isEmpty();
        fixture.crash();
        assertThat(clean(130)).containsExactly("-bus-noisy");
        fixture.crash();
        assertThat(clean(130)).isEmpty();
    }

    @Test
    void theEventEndsWithTheLastDisplayOnTheBus() {
        poll(120, 100, 25, 1);
        fixture.watches.remove(fixture.display);
        assertThat(fixture.after(NoisyBuses.UNUSED_AFTER.plusSeconds(1))).containsExactly("-bus-noisy");
    }
}
