package io.backlight.display.internal.model;

import io.backlight.api.automation.Coverage;
import java.time.Duration;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The schedule or the sensor that a display last had. No source of lower rank takes its place while it is away.
 *
 * @param awaySince since when it is waited for, on the monotonic clock; null while it is there, and once it has gone
 * @param gone whether it has been away for longer than {@link #GRACE}
 */
public record KnownSource(
        String name, Coverage.Match match, @Nullable Long awaySince, boolean gone) {
    /** How long a schedule or sensor may be away, as at a start or while its bundle is replaced. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    private static final Comparator<KnownSource> RANK =
            Comparator.comparing(KnownSource::match).thenComparing(KnownSource::name);

    /** What is known after a look at the best source that is there now, if any. */
    static @Nullable KnownSource after(@Nullable KnownSource known, @Nullable KnownSource present, long now) {
        if (known == null || (present != null && !known.outranks(present))) {
            return present;
        }
        long since = Objects.requireNonNullElse(known.awaySince, now);
        if (!known.gone && now - since < GRACE.toNanos()) {
            return new KnownSource(known.name, known.match, since, false);
        }
        return present != null ? present : new KnownSource(known.name, known.match, null, true);
    }

    /** {@link Long#MAX_VALUE} unless it is away. */
    long untilGone(long now) {
        return awaySince == null ? Long.MAX_VALUE : awaySince + GRACE.toNanos() - now;
    }

    KnownSource timeless() {
        return new KnownSource(name, match, null, gone);
    }

    private boolean outranks(KnownSource other) {
        return !name.equals(other.name) && RANK.compare(this, other) < 0;
    }
}
