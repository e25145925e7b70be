package io.backlight.display.internal.model;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.fault.Probe;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A display's checked configuration. It holds nothing of the driver's, and so outlasts the driver's bundle.
 *
 * @param bus empty for a chip that has none
 * @param power null where the settings do not tell what the LEDs take
 */
public record DisplaySetup(
        String name,
        String bus,
        ChipSpec chip,
        ChannelLayout layout,
        Dimmer dimmer,
        List<String> groups,
        int pollMillis,
        PowerOn powerOn,
        boolean autoRecover,
        @Nullable Fallback fallback,
        @Nullable PowerModel power) {

    private static final int FULL_CHECK_MILLIS = 3000;

    /** What to do with a chip that is found to have lost power. */
    public enum PowerOn {
        RESTORE,
        ON,
        OFF
    }

    /** The fail-safe level, and how long the gateway must be without a broker before it applies. */
    public record Fallback(double brightness, int afterSeconds) {}

    public int address() {
        ChipSpec.BusUse use = chip.bus();
        return use == null ? 0 : use.address();
    }

    /** Tells this chip from any other on the gateway. */
    public String place() {
        return bus.isEmpty() ? String.join(" ", chip.pins().values()) : Text.hex(address()) + " on bus " + bus;
    }

    /** Changes when one brightness would come to mean another duty or current. */
    public String scale() {
        return Text.keyword(dimmer.method()) + " " + Text.keyword(dimmer.curve()) + " "
                + dimmer.pwm().min() + "-" + dimmer.pwm().max() + " "
                + dimmer.dc().max()
                + (dimmer.isNarrowed()
                        ? " " + Text.number(dimmer.minPercent()) + "-" + Text.number(dimmer.maxPercent()) + "%"
                        : "");
    }

    /** One poll in this many also compares every register. */
    public int pollsPerCheck() {
        return Math.max(1, FULL_CHECK_MILLIS / pollMillis);
    }

    public Probe.Policy policy(@Nullable Bus segment) {
        ChipSpec.BusUse use = chip.bus();
        if (use == null || segment == null) {
            return new Probe.Policy(pollMillis, "", 0, autoRecover, layout.wired());
        }
        long wireNanos =
                segment.readNanos() * use.readsPerPoll() + segment.readNanos() * use.readsPerCheck() / pollsPerCheck();
        return new Probe.Policy(pollMillis, segment.route().get(0), wireNanos, autoRecover, layout.wired());
    }

    public DisplayInfo info(List<String> route) {
        Map<String, Object> details = new TreeMap<>(chip.details());
        details.putAll(chip.pins());
        details.put("route", route);
        details.put("poll.ms", pollMillis);
        details.put("dimming", Text.keyword(dimmer.method()));
        details.put("curve", Text.keyword(dimmer.curve()));
        details.put("power.on", Text.keyword(powerOn));
        if (!layout.tied().isEmpty()) {
            details.put("tied", layout.tied().stream().map(Channels::numbers).toList());
        }
        if (dimmer.isNarrowed()) {
            details.put("level.min.percent", dimmer.minPercent());
            details.put("level.max.percent", dimmer.maxPercent());
        }
        if (fallback != null) {
            details.put("failsafe.brightness", fallback.brightness());
            details.put("failsafe.after.s", fallback.afterSeconds());
        }
        return new DisplayInfo(
                chip.model(), bus, address(), groups, layout.wired(), layout.named(), abilities(), details);
    }

    private List<String> abilities() {
        List<String> abilities = new ArrayList<>(List.of("state"));
        if (dimmer.canDim()) {
            abilities.addAll(List.of("brightness", "transition"));
        }
        if (chip.pwm().isAdjustable()) {
            abilities.add("pwm");
        }
        if (chip.dc().isAdjustable()) {
            abilities.add("dc");
        }
        if (chip.bus() != null) {
            abilities.addAll(List.of("channels", "sequence", "retry", "clear"));
        }
        abilities.add("identify");
        if (dimmer.canDim()) {
            abilities.add("step");
        }
        abilities.addAll(List.of("toggle", "for", "auto"));
        return abilities;
    }
}
