package io.backlight.api.automation;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Whiteboard service: one schedule or one light sensor. It commands nothing. The arbiter asks it what it wants, when
 * either of them starts and whenever it calls its listeners, so neither has anything to hand over to a successor.
 *
 * <p>It stays registered through an edit of its configuration, and goes away while its bundle is being replaced. All
 * methods are thread-safe, touch no disk and return at once, so they may be called on a bus's thread.
 */
@ConsumerType
public interface LevelSource {
    /** What a source follows. */
    enum Kind {
        SCHEDULE,
        AMBIENT
    }

    Kind kind();

    /** The name of its configuration. */
    String name();

    Coverage coverage();

    /**
     * What it wants at this moment.
     *
     * @param sensor for a schedule, what the display's light sensor wants, if it has one; otherwise null
     */
    Demand demand(@Nullable Demand sensor);

    /** Lines for people: a schedule's changes of today, or a sensor's reading. */
    default List<String> describe() {
        return List.of();
    }

    /**
     * Has the listener told when the coverage or the demand has changed, other than by a ramp running its course. It
     * is called on any thread, with no lock held, and must not block.
     */
    void addListener(Runnable listener);

    void removeListener(Runnable listener);

    /** What a display's schedule and sensor want together; empty if it has neither. */
    static Optional<Demand> demandFor(String display, Collection<String> groups, Collection<LevelSource> sources) {
        Optional<Demand> sensor = find(Kind.AMBIENT, display, groups, sources).map(source -> source.demand(null));
        return find(Kind.SCHEDULE, display, groups, sources)
                .map(schedule -> schedule.demand(sensor.orElse(null)))
                .or(() -> sensor);
    }

    /** A display's source of one kind: that which names it most closely and, of equals, the first by name. */
    static Optional<LevelSource> find(
            Kind kind, String display, Collection<String> groups, Collection<LevelSource> sources) {
        return sources.stream()
                .filter(source -> source.kind() == kind && source.coverage().covers(display, groups))
                .min(Comparator.comparing(
                                (LevelSource source) -> source.coverage().match(display, groups))
                        .thenComparing(LevelSource::name));
    }
}
