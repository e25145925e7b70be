package io.backlight.display.internal.model;

import io.backlight.api.automation.Demand;
import io.backlight.api.display.Control;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a display stands to its schedule or sensor. Only {@code source} and {@code manualSince} are stored.
 *
 * @param source which of the two last had the say
 * @param manualSince when a command overrode them; null while none does
 * @param followed the ramp that the scene stands for; null if the scene came from elsewhere
 * @param missingSince since when no source has covered the display, on the monotonic clock
 */
public record AutomationLink(
        Control source,
        @Nullable Instant manualSince,
        @Nullable Instant nextRule,
        Demand.@Nullable Ramp followed,
        @Nullable Long missingSince) {
    public static AutomationLink of(Control source, @Nullable Instant manualSince) {
        return new AutomationLink(source, manualSince, null, null, null);
    }

    public AutomationLink withManualSince(@Nullable Instant value) {
        return new AutomationLink(source, value, nextRule, null, missingSince);
    }

    public AutomationLink withFollowed(Demand.@Nullable Ramp value) {
        return new AutomationLink(source, manualSince, nextRule, value, missingSince);
    }

    public AutomationLink withMissingSince(long value) {
        return new AutomationLink(source, manualSince, nextRule, followed, value);
    }
}
