package io.backlight.display.internal;

import io.backlight.api.automation.Coverage;
import io.backlight.api.automation.Demand;
import io.backlight.api.automation.LevelSource;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A schedule or sensor for the display {@code d}, whose demand a test sets. */
final class ScriptedSource implements LevelSource {
    Instant ruleSince;
    Instant nextRule;
    String name = "scripted";
    Coverage coverage = new Coverage(Set.of("d"), Set.of());

    private final DisplayFixture fixture;
    private final Kind kind;
    private final List<Runnable> listeners = new ArrayList<>();
    private Demand.Light light = Demand.NoLevel.PENDING;
    private long since;
    private boolean handsToSensor;

    ScriptedSource(DisplayFixture fixture, Kind kind) {
        this.fixture = fixture;
        this.kind = kind;
        fixture.sources.add(this);
    }

    /** A rule begins now, and the next in an hour. */
    void rule(double percent) {
        begin(false, Demand.Ramp.steady(percent));
    }

    /** A rule that says {@code ambient} begins now. */
    void ambientRule() {
        begin(true, Demand.NoLevel.KEEP_LIT);
    }

    private void begin(boolean sensed, Demand.Light own) {
        handsToSensor = sensed;
        ruleSince = fixture.wall();
        nextRule = ruleSince.plusSeconds(3600);
        wants(own);
    }

    void wants(Demand.Light next) {
        light = next;
        since = fixture.lane.nanoTime();
        listeners.forEach(Runnable::run);
        fixture.lane.run();
    }

    @Override
    public Demand demand(Demand sensor) {
        Demand.Light now = light;
        if (handsToSensor) {
            boolean speaks = sensor != null && sensor.light() != Demand.NoLevel.KEEP;
            return new Demand(Kind.AMBIENT, speaks ? sensor.light() : light, "scripted", ruleSince, nextRule);
        }
        if (light instanceof Demand.Ramp ramp && !ramp.remaining().isZero()) {
            Duration left = ramp.remaining().minusNanos(fixture.lane.nanoTime() - since);
            double share = (double) left.toNanos() / ramp.remaining().toNanos();
            now = share <= 0
                    ? Demand.Ramp.steady(ramp.targetPercent())
                    : new Demand.Ramp(
                            ramp.targetPercent() + share * (ramp.percent() - ramp.targetPercent()),
                            ramp.targetPercent(),
                            left);
        }
        return new Demand(kind, now, "scripted", ruleSince, nextRule);
    }

    @Override
    public Kind kind() {
        return kind;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Coverage coverage() {
        return coverage;
    }

    @Override
    public void addListener(Runnable listener) {
        listeners.add(listener);
    }

    @Override
    public void removeListener(Runnable listener) {
        listeners.remove(listener);
    }
}
