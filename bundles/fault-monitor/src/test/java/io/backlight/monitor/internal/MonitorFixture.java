package io.backlight.monitor.internal;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.monitor.internal.watch.DisplayWatches;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** A monitor on fake time, with one display, writing to a journal in memory. */
final class MonitorFixture implements Journal {
    static final Reading HEALTHY = failing();
    static final Reading DARK = new Reading.Answered(
            new Health(Channels.NONE, Channels.NONE, Sign.UNKNOWN, Sign.UNKNOWN, Sign.ABSENT, false), false);
    static final Reading STARTING = flags(Sign.UNKNOWN, Sign.UNKNOWN, Sign.ABSENT);
    static final Reading HOT = flags(Sign.PRESENT, Sign.ABSENT, Sign.PRESENT);
    static final Reading SHORTED = flags(Sign.ABSENT, Sign.PRESENT, Sign.PRESENT);
    static final Reading LATCHED = new Reading.Answered(
            new Health(Channels.NONE, Channels.first(6), Sign.ABSENT, Sign.ABSENT, Sign.PRESENT, false), true);

    final ScriptedDisplay display = new ScriptedDisplay("lobby");
    final Map<String, String> notes = new HashMap<>();
    final List<Occurrence> all = new ArrayList<>();
    ManualLane lane;
    DisplayWatches watches;
    int flapLimit = 20;
    int writes;
    boolean installed = true;

    /** Null while unknown. */
    Set<String> configured = Set.of("lobby");

    private final List<Occurrence> unread = new ArrayList<>();

    MonitorFixture() {
        crash();
    }

    static Reading failing(int... channels) {
        Channels failed = Channels.of(channels);
        Sign latch = failed.isEmpty() ? Sign.ABSENT : Sign.PRESENT;
        return new Reading.Answered(
                new Health(failed, Channels.first(6).without(failed), Sign.ABSENT, Sign.ABSENT, latch, false), true);
    }

    static Reading flags(Sign thermal, Sign overcurrent, Sign latch) {
        return new Reading.Answered(new Health(Channels.NONE, Channels.NONE, thermal, overcurrent, latch, false), true);
    }

    /** Starts a new monitor, without the old one getting to write anything more. */
    void crash() {
        lane = new ManualLane();
        watches = new DisplayWatches(
                this, lane, () -> Instant.EPOCH, () -> flapLimit, () -> Optional.ofNullable(configured));
        watches.start();
        if (installed) {
            watches.add(display);
        }
        lane.run();
    }

    void restart() {
        watches.close();
        crash();
    }

    /** Takes the readings a poll period apart, and returns the events since the last call. */
    List<String> read(Reading... readings) {
        for (Reading reading : readings) {
            display.read(reading);
            lane.advance(Duration.ofMillis(100));
        }
        List<String> events = unread.stream()
                .map(each -> (each.raised() ? "+" : "-")
                        + Text.keyword(each.fault().type())
                        + (each.fault().channel() == null
                                ? ""
                                : " " + each.fault().channel())
                        + (each.count() == null ? "" : " x" + each.count()))
                .toList();
        unread.clear();
        return events;
    }

    List<String> after(Duration time) {
        lane.advance(time);
        return read();
    }

    FaultMonitor.Counters counters() {
        return watches.counters("lobby").orElseThrow();
    }

    @Override
    public CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> changes) {
        writes += occurrences.isEmpty() && changes.isEmpty() ? 0 : 1;
        unread.addAll(occurrences);
        notes.putAll(changes);
        notes.values().removeIf(String::isEmpty);
        all.addAll(occurrences);
        return CompletableFuture.completedStage(null);
    }

    @Override
    public Map<String, String> notes() {
        return Map.copyOf(notes);
    }

    @Override
    public Cursor open(String consumer, Runnable onEvents) {
        throw new UnsupportedOperationException();
    }
}
