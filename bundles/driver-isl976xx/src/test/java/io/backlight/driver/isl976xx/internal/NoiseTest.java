package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads that lie. They are spoiled here, between driver and simulator, so that each can be chosen. */
class NoiseTest {
    private static final List<IntUnaryOperator> LIES = Stream.<IntUnaryOperator>concat(
                    Stream.of(sent -> 0xFF, sent -> 0x00, sent -> 0x04, sent -> 0x3B),
                    IntStream.range(0, 8).mapToObj(bit -> sent -> sent ^ (1 << bit)))
            .toList();

    @ParameterizedTest
    @CsvSource({
        "ISL97635,PLAIN,1",
        "ISL97635A,DUTY_NEEDS_BIT2,1",
        "ISL97673,PLAIN,1",
        "ISL97674,AWKWARD,1",
        "ISL97673,PLAIN,2"
    })
    void noSingleLieAnywhereInADaysWorkChangesWhatHappens(Part part, Silicon silicon, int ganged) throws Exception {
        String gang = "ganged=" + ganged;
        DriverFixture clean = silicon.fixture(part, gang, gang);
        List<Object> truth = daysWork(clean);
        assertThat(clean.readings).doesNotContain(new Reading.Unconfirmed());

        for (int read = 0; read < clean.reads; read++) {
            for (IntUnaryOperator lie : LIES) {
                DriverFixture fixture = silicon.fixture(part, gang, gang);
                fixture.spoil(read, 1, lie);
                assertThat(daysWork(fixture))
                        .as("lie %d at read %d", LIES.indexOf(lie), read)
                        .containsExactlyElementsOf(truth);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"255,2", "255,4", "255,5", "255,10", "0,2", "0,4", "0,5", "0,10"})
    void norDoesALineThatSticksForSomeReads(int level, int reads) throws Exception {
        DriverFixture clean = new DriverFixture(Part.ISL97673);
        List<Object> truth = daysWork(clean);

        for (int read = 0; read < clean.reads; read++) {
            DriverFixture fixture = new DriverFixture(Part.ISL97673);
            fixture.spoil(read, reads, sent -> level);
            assertThat(daysWork(fixture)).as("from read %d", read).isEqualTo(truth);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.04,255", "0.04,0", "0.2,255", "0.2,0", "0.2,59"})
    void anHourOfTheSameLieChangesNothingAndIsCounted(double share, int lie) throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673).lit(51);
        Random random = new Random(lie);
        int[] lies = {0};
        fixture.spoil(0, Integer.MAX_VALUE, sent -> {
            boolean spoiled = random.nextDouble() < share;
            lies[0] += spoiled ? 1 : 0;
            return spoiled ? lie : sent;
        });
        for (int poll = 1; poll <= 36_000; poll++) {
            fixture.lane.advance(Duration.ofMillis(100));
            assertThat(fixture.chip.poll(poll % 30 == 0)).isEqualTo(Chip.Verdict.INTACT);
        }

        assertThat(fixture.writes()).isEmpty();
        assertThat(fixture.healths())
                .containsOnly(
                        new Health(Channels.NONE, fixture.plan.wired(), Sign.ABSENT, Sign.ABSENT, Sign.ABSENT, false));
        // A lie that happens to be true is not found out.
        assertThat(fixture.readings.stream().filter(new Reading.Unconfirmed()::equals))
                .hasSizeBetween(lies[0] * 8 / 10, lies[0]);
    }

    @Test
    void aBusThatHasBeenNoisyMustSayMoreAndIsTrustedAgainInTime() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673).lit(51);
        int quiet = transfersToFind(fixture, 1);
        fixture.bus.request("{'noisePercent':4}");
        poll(fixture, 1000);
        fixture.bus.request("{'noisePercent':0}");
        int noisy = transfersToFind(fixture, 2);
        poll(fixture, 3000);

        assertThat(quiet).isLessThanOrEqualTo(9);
        assertThat(noisy).isBetween(2 * quiet - 2, 3 * quiet);
        assertThat(transfersToFind(fixture, 3)).isLessThanOrEqualTo(quiet);
    }

    @Test
    void aBusThatGivesNoSteadyValueIsUnreachableAndNotWrittenTo() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673).lit(51);
        fixture.spoil(0, Integer.MAX_VALUE, sent -> fixture.reads % 2 == 0 ? 0xFF : 0x00);

        assertThatThrownBy(() -> fixture.chip.poll(false)).hasMessageContaining("no steady value");
        assertThatThrownBy(() -> fixture.chip.apply(fixture.on(255))).isInstanceOf(ChipException.class);
        assertThat(fixture.writes()).isEmpty();
        assertThat(fixture.healths()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aForeignDeviceThatOnceGivesTheRightIdIsNotWrittenTo(Part part) {
        DriverFixture fixture = new DriverFixture(part);
        fixture.bus.request("{'chipId':192}");
        for (int attempt = 0; attempt < 3; attempt++) {
            fixture.bus.request("{'spoil':{'0x03':200}}");
            assertThatThrownBy(() -> fixture.chip.takeOver(fixture.plan.wired()))
                    .hasMessageContaining("has ID 0xC0");
        }
    }

    @Test
    void aLieThatTheDutyWasTakenDoesNotFlashThePanel() throws Exception {
        DriverFixture fixture = Silicon.DUTY_NEEDS_ON.fixture(Part.ISL97673);
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.bus.request("{'spoil':{'0x00':127}}");
        fixture.chip.apply(fixture.on(127));

        assertThat(fixture.history.levels()).hasSize(1).allMatch(level -> level < 0.5);
    }

    @ParameterizedTest
    @CsvSource({"255,16", "255,50", "255,500", "0,16", "0,50", "0,500"})
    void aLineThatSticksForLongIsABadCableAndNoForeignChip(int level, int reads) throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673).lit(51);
        int mended = fixture.reads + reads;
        fixture.spoil(fixture.reads, reads, sent -> level);
        while (fixture.reads < mended) {
            try {
                fixture.chip.poll(false);
            } catch (ChipException e) {
                assertThat(e.reading()).isInstanceOf(Reading.Unreachable.class);
                assertThat(e).hasMessageContaining("check the cable");
            }
        }

        fixture.chip.poll(false);
        assertThat(fixture.health().working()).isEqualTo(fixture.plan.wired());
        assertThat(fixture.writes()).isEmpty();
        assertThat(fixture.readings).contains(new Reading.Unconfirmed()).doesNotContain(new Reading.Reset());
    }

    private static int transfersToFind(DriverFixture fixture, int channel) throws ChipException {
        fixture.bus.request("{'mend':'all'}");
        fixture.chip.clear();
        fixture.chip.apply(fixture.on(51));
        fixture.health();
        fixture.bus.request("{'open':[" + channel + "]}");
        fixture.history.clear();
        assertThat(fixture.health().failed()).isEqualTo(Channels.of(channel));
        return fixture.touched().size();
    }

    private static void poll(DriverFixture fixture, int times) throws ChipException {
        for (int i = 0; i < times; i++) {
            fixture.chip.poll(false);
        }
    }

    /** Returns all that could be seen from outside the driver: its answers, its findings and the light. */
    private static List<Object> daysWork(DriverFixture fixture) throws ChipException {
        List<Object> seen = new ArrayList<>();
        Output some = new Output(true, 102, 200, Channels.of(0, 1, 2, 3));
        seen.add(fixture.chip.takeOver(fixture.plan.wired()).fresh());
        fixture.chip.apply(fixture.on(51));
        watch(fixture, seen);
        fixture.chip.apply(new Output(true, 102, 200, Channels.of(0, 1)));
        fixture.chip.apply(some);
        watch(fixture, seen);
        fixture.chip = fixture.newDriver();
        seen.add(fixture.chip.takeOver(some.channels()));
        watch(fixture, seen);
        for (String trouble : List.of("'open':[2]", "'thermal':true", "'thermal':false", "'reset':true")) {
            fixture.bus.request("{" + trouble + "}");
            watch(fixture, seen);
        }
        fixture.chip.apply(some);
        watch(fixture, seen);
        fixture.bus.request("{'mend':[2]}");
        fixture.chip.retry(Channels.of(2), channels -> channels);
        watch(fixture, seen);
        fixture.chip.apply(some.switched(false));
        watch(fixture, seen);
        seen.add(events(fixture.readings));
        seen.add(fixture.history.lights());
        return seen;
    }

    /** Polls until a change that one poll may have missed must have been seen. */
    private static void watch(DriverFixture fixture, List<Object> seen) throws ChipException {
        for (int poll = 0; poll < 4; poll++) {
            fixture.settle();
            Chip.Verdict verdict = fixture.chip.poll(poll == 3);
            if (verdict != Chip.Verdict.INTACT) {
                seen.add(verdict);
            }
        }
        seen.add(fixture.healths().get(fixture.healths().size() - 1));
    }

    /** Each raising and clearing that the readings call for. */
    private static List<String> events(List<Reading> readings) {
        List<String> events = new ArrayList<>();
        Set<String> active = new HashSet<>();
        BiConsumer<String, Sign> note = (fault, sign) -> {
            if (sign == Sign.PRESENT ? active.add(fault) : sign != Sign.UNKNOWN && active.remove(fault)) {
                events.add(fault + " " + sign);
            }
        };
        for (Reading reading : readings) {
            if (reading instanceof Reading.Answered answered) {
                Health health = answered.health();
                health.failed().numbers().forEach(channel -> note.accept("channel " + channel, Sign.PRESENT));
                health.working().numbers().forEach(channel -> note.accept("channel " + channel, Sign.ABSENT));
                note.accept("thermal", health.thermalShutdown());
                note.accept("overcurrent", health.overcurrent());
                note.accept("latch", health.latch());
            } else if (!(reading instanceof Reading.Unconfirmed)) {
                events.add(reading.toString());
            }
        }
        return events;
    }
}
