package io.backlight.display.internal.model;

import io.backlight.api.automation.Demand;
import io.backlight.api.display.Control;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a display stands to its schedule and its sensor.
 *
 * @param source which of the two last had the say
 * @param manual null while no command overrides them
 * @param followed the ramp that the scene stands for; null if the scene came from elsewhere
 * @param darkUnder when the {@code ambient} rule began under which the sensor has the light off; null if it has not
 */
public record AutomationLink(
        Control source,
        SourcePair sources,
        @Nullable ManualStart manual,
        @Nullable Instant nextRule,
        Demand.@Nullable Ramp followed,
        @Nullable Instant darkUnder) {
    /** The part that is stored. */
    public AutomationLink timeless() {
        return new AutomationLink(
                source,
                sources.timeless(),
                manual == null ? null : ManualStart.at(manual.time()),
                null,
                null,
                darkUnder);
    }

    public AutomationLink withManualSince(@Nullable Instant value) {
        return new AutomationLink(source, sources, value == null ? null : ManualStart.at(value), nextRule, null, null);
    }

    public AutomationLink withFollowed(Demand.@Nullable Ramp value) {
        return new AutomationLink(source, sources, manual, nextRule, value, darkUnder);
    }

    public AutomationLink withDarkUnder(@Nullable Instant value) {
        return new AutomationLink(source, sources, manual, nextRule, followed, value);
    }

    public AutomationLink withSources(SourcePair value) {
        return new AutomationLink(source, value, manual, value.haveGone() ? null : nextRule, followed, darkUnder);
    }
}
