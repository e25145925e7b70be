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
        Bench clean = silicon.bench(part, gang, gang);
        List<Object> truth = daysWork(clean);
        assertThat(clean.readings).doesNotContain(new Reading.Unconfirmed());

        for (int read = 0; read < clean.reads; read++) {
            for (IntUnaryOperator lie : LIES) {
                Bench bench = silicon.bench(part, gang, gang);
                bench.spoil(read, 1, lie);
                assertThat(daysWork(bench))
                        .as("lie %d at read %d", LIES.indexOf(lie), read)
                        .containsExactlyElementsOf(truth);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"255,2", "255,4", "255,5", "255,10", "0,2", "0,4", "0,5", "0,10"})
    void norDoesALineThatSticksForSomeReads(int level, int reads) throws Exception {
        Bench clean = new Bench(Part.ISL97673);
        List<Object> truth = daysWork(clean);

        for (int read = 0; read < clean.reads; read++) {
            Bench bench = new Bench(Part.ISL97673);
            bench.spoil(read, reads, sent -> level);
            assertThat(daysWork(bench)).as("from read %d", read).isEqualTo(truth);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.04,255", "0.04,0", "0.2,255", "0.2,0", "0.2,59"})
    void anHourOfTheSameLieChangesNothingAndIsCounted(double share, int lie) throws Exception {
        Bench bench = new Bench(Part.ISL97673).lit(51);
        Random random = new Random(lie);
        int[] lies = {0};
        bench.spoil(0, Integer.MAX_VALUE, sent -> {
            boolean spoiled = random.nextDouble() < share;
            lies[0] += spoiled ? 1 : 0;
            return spoiled ? lie : sent;
        });
        for (int poll = 1; poll <= 36_000; poll++) {
            bench.lane.advance(Duration.ofMillis(100));
            assertThat(bench.chip.poll(poll % 30 == 0)).isEqualTo(Chip.Verdict.INTACT);
        }

        assertThat(bench.writes()).isEmpty();
        assertThat(bench.healths())
                .containsOnly(
                        new Health(Channels.NONE, bench.plan.wired(), Sign.ABSENT, Sign.ABSENT, Sign.ABSENT, false));
        // A lie that happens to be true is not found out.
        assertThat(bench.readings.stream().filter(new Reading.Unconfirmed()::equals))
                .hasSizeBetween(lies[0] * 8 / 10, lies[0]);
    }

    @Test
    void aBusThatHasBeenNoisyMustSayMoreAndIsTrustedAgainInTime() throws Exception {
        Bench bench = new Bench(Part.ISL97673).lit(51);
        int quiet = transfersToFind(bench, 1);
        bench.bus.request("{'noisePercent':4}");
        poll(bench, 1000);
        bench.bus.request("{'noisePercent':0}");
        int noisy = transfersToFind(bench, 2);
        poll(bench, 3000);

        assertThat(quiet).isLessThanOrEqualTo(9);
        assertThat(noisy).isBetween(2 * quiet - 2, 3 * quiet);
        assertThat(transfersToFind(bench, 3)).isLessThanOrEqualTo(quiet);
    }

    @Test
    void aBusThatGivesNoSteadyValueIsUnreachableAndNotWrittenTo() throws Exception {
        Bench bench = new Bench(Part.ISL97673).lit(51);
        bench.spoil(0, Integer.MAX_VALUE, sent -> bench.reads % 2 == 0 ? 0xFF : 0x00);

        assertThatThrownBy(() -> bench.chip.poll(false)).hasMessageContaining("no steady value");
        assertThatThrownBy(() -> bench.chip.apply(bench.on(255))).isInstanceOf(ChipException.class);
        assertThat(bench.writes()).isEmpty();
        assertThat(bench.healths()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aForeignDeviceThatOnceGivesTheRightIdIsNotWrittenTo(Part part) {
        Bench bench = new Bench(part);
        bench.bus.request("{'chipId':192}");
        for (int attempt = 0; attempt < 3; attempt++) {
            bench.bus.request("{'spoil':{'0x03':200}}");
            assertThatThrownBy(() -> bench.chip.takeOver(bench.plan.wired())).hasMessageContaining("has ID 0xC0");
        }
    }

    @Test
    void aLieThatTheDutyWasTakenDoesNotFlashThePanel() throws Exception {
        Bench bench = Silicon.DUTY_NEEDS_ON.bench(Part.ISL97673);
        bench.chip.takeOver(bench.plan.wired());
        bench.bus.request("{'spoil':{'0x00':127}}");
        bench.chip.apply(bench.on(127));

        assertThat(bench.history.levels()).hasSize(1).allMatch(level -> level < 0.5);
    }

    private static int transfersToFind(Bench bench, int channel) throws ChipException {
        bench.bus.request("{'mend':'all'}");
        bench.chip.clear();
        bench.chip.apply(bench.on(51));
        bench.health();
        bench.bus.request("{'open':[" + channel + "]}");
        bench.history.clear();
        assertThat(bench.health().failed()).isEqualTo(Channels.of(channel));
        return bench.touched().size();
    }

    private static void poll(Bench bench, int times) throws ChipException {
        for (int i = 0; i < times; i++) {
            bench.chip.poll(false);
        }
    }

    /** Returns all that could be seen from outside the driver: its answers, its findings and the light. */
    private static List<Object> daysWork(Bench bench) throws ChipException {
        List<Object> seen = new ArrayList<>();
        Output some = new Output(true, 102, 200, Channels.of(0, 1, 2, 3));
        seen.add(bench.chip.takeOver(bench.plan.wired()).fresh());
        bench.chip.apply(bench.on(51));
        watch(bench, seen);
        bench.chip.apply(new Output(true, 102, 200, Channels.of(0, 1)));
        bench.chip.apply(some);
        watch(bench, seen);
        bench.chip = bench.plan.attach(bench);
        seen.add(bench.chip.takeOver(some.channels()));
        watch(bench, seen);
        for (String trouble : List.of("'open':[2]", "'thermal':true", "'thermal':false", "'reset':true")) {
            bench.bus.request("{" + trouble + "}");
            watch(bench, seen);
        }
        bench.chip.apply(some);
        watch(bench, seen);
        bench.bus.request("{'mend':[2]}");
        bench.chip.retry(Channels.of(2), channels -> channels);
        watch(bench, seen);
        bench.chip.apply(some.switched(false));
        watch(bench, seen);
        seen.add(events(bench.readings));
        seen.add(bench.history.lights());
        return seen;
    }

    /** Polls until a change that one poll may have missed must have been seen. */
    private static void watch(Bench bench, List<Object> seen) throws ChipException {
        for (int poll = 0; poll < 4; poll++) {
            bench.settle();
            Chip.Verdict verdict = bench.chip.poll(poll == 3);
            if (verdict != Chip.Verdict.INTACT) {
                seen.add(verdict);
            }
        }
        seen.add(bench.healths().get(bench.healths().size() - 1));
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
