package io.backlight.api.automation;

import static io.backlight.api.automation.LevelSource.Kind.AMBIENT;
import static io.backlight.api.automation.LevelSource.Kind.SCHEDULE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LevelSourceTest {
    private record NamedSource(Kind kind, String name, Coverage coverage) implements LevelSource {
        @Override
        public Demand demand(Demand sensor) {
            return new Demand(
                    kind, Demand.NoLevel.KEEP, name + (sensor == null ? "" : "+" + sensor.reason()), null, null);
        }

        @Override
        public void addListener(Runnable listener) {}

        @Override
        public void removeListener(Runnable listener) {}
    }

    private static LevelSource ofGroup(LevelSource.Kind kind, String name, String group) {
        return new NamedSource(kind, name, new Coverage(Set.of(), Set.of(group)));
    }

    private static Optional<String> asked(LevelSource... sources) {
        return LevelSource.demandFor("lobby", List.of("all", "indoor"), List.of(sources))
                .map(Demand::reason);
    }

    @Test
    void theSourceThatNamesADisplayMostCloselyHasIt() {
        LevelSource all = ofGroup(SCHEDULE, "a", "all");
        LevelSource group = ofGroup(SCHEDULE, "b", "indoor");
        LevelSource named = new NamedSource(SCHEDULE, "c", new Coverage(Set.of("lobby"), Set.of()));

        assertThat(asked(all, group, named)).contains("c");
        assertThat(asked(all, ofGroup(SCHEDULE, "z", "indoor"), group)).contains("b");
        assertThat(asked(all)).contains("a");
        assertThat(asked(ofGroup(SCHEDULE, "d", "outdoor"))).isEmpty();
    }

    @Test
    void aScheduleHasTheLastWordOverASensor() {
        LevelSource sensor = ofGroup(AMBIENT, "roof", "indoor");

        assertThat(asked(sensor)).contains("roof");
        assertThat(asked(sensor, ofGroup(SCHEDULE, "shop", "all"))).contains("shop+roof");
    }

    @Test
    void aLevelThatIsNoPercentageNeverReachesTheArbiter() {
        assertThatIllegalArgumentException().isThrownBy(() -> Demand.Ramp.steady(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> Demand.Ramp.steady(100.1));
    }
}
