package io.backlight.mqtt.sparkplug.internal.metric;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.api.display.Command.Action;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Occurrence;
import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A display as metrics, and writes to those metrics as a command. */
public final class DeviceMetrics {
    static final Metric LAST_ERROR = Metric.of("Last Error", Metric.Type.STRING, "");

    /** Applies to the light that is written with it or, as most hosts write one metric at a time, next after it. */
    static final Metric HOLD = Metric.of("Device Control/Hold For", Metric.Type.DOUBLE, 0.0)
            .in("s")
            .writableIf(true);

    private static final String STEP = "Device Control/Step";
    private static final String TOGGLE = "Device Control/Toggle";
    private static final String POWER = "Power";
    private static final String BRIGHTNESS = "Brightness";
    private static final String CHANNEL = "Channels/";
    private static final Metric LAST_RESET = Metric.of("Faults/Last Chip Reset", Metric.Type.DATE_TIME, null);
    private static final Map<Action, String> ACTIONS = new EnumMap<>(Map.of(
            Action.RETRY,
            "Device Control/Retry",
            Action.CLEAR,
            "Device Control/Clear",
            Action.IDENTIFY,
            "Device Control/Identify",
            Action.AUTO,
            "Device Control/Auto"));
    private static final Map<FaultType, String> FAULTS = new EnumMap<>(Map.of(
            FaultType.THERMAL_SHUTDOWN, "Faults/Thermal Shutdown",
            FaultType.OVERCURRENT, "Faults/Overcurrent",
            FaultType.UNREACHABLE, "Faults/Unreachable",
            FaultType.WRONG_CHIP, "Faults/Wrong Chip",
            FaultType.FAULT, "Faults/Other"));

    private static final Set<FaultType> ABSENCES = EnumSet.of(FaultType.UNREACHABLE, FaultType.WRONG_CHIP);

    private DeviceMetrics() {}

    /** The metrics that follow the display's state. */
    public static List<Metric> of(
            DisplayInfo info,
            DisplayState state,
            FaultMonitor.@Nullable Counters counters,
            @Nullable Long lastResetMillis) {
        List<String> can = info.abilities();
        List<Metric> metrics = new ArrayList<>();
        metrics.add(Metric.flag(POWER, state.on()).writableIf(can.contains("state")));
        metrics.add(Metric.of(BRIGHTNESS, Metric.Type.DOUBLE, state.brightness())
                .in("%")
                .writableIf(can.contains("brightness")));
        for (int channel : info.channels().numbers()) {
            metrics.add(Metric.flag(CHANNEL + channel, state.channels().contains(channel))
                    .writableIf(can.contains("channels")));
        }
        for (int channel : info.channels().numbers()) {
            metrics.add(channelFailed(channel, state.failedChannels().contains(channel)));
        }
        // The monitor clears these a poll after the chip is back, which is after the device's birth.
        FAULTS.forEach((type, name) -> metrics.add(Metric.flag(
                name, state.faults().contains(Fault.of(type)) && !(state.available() && ABSENCES.contains(type)))));
        metrics.add(LAST_RESET.withValue(lastResetMillis));
        Instant until = state.until();
        metrics.add(Metric.of("Control", Metric.Type.STRING, Text.keyword(state.control())));
        metrics.add(Metric.of("Control Until", Metric.Type.DATE_TIME, until == null ? null : until.toEpochMilli()));
        metrics.add(Metric.of(
                "Counters/Unconfirmed Reads",
                Metric.Type.INT64,
                counters == null ? null : counters.unconfirmedReads()));
        metrics.add(
                Metric.of("Counters/Computed Energy", Metric.Type.DOUBLE, counters == null ? null : counters.energyWh())
                        .in("Wh"));
        metrics.add(Metric.flag("Derated", state.derated()));
        metrics.add(Metric.of("Estimated Current", Metric.Type.DOUBLE, state.milliamps())
                .in("mA"));
        metrics.add(Metric.of("Properties/Chip", Metric.Type.STRING, info.chip()));
        ACTIONS.forEach((action, name) -> {
            if (can.contains(Text.keyword(action))) {
                metrics.add(Metric.flag(name, false).writableIf(true));
            }
        });
        if (can.contains("step")) {
            metrics.add(Metric.of(STEP, Metric.Type.DOUBLE, 0.0).in("%").writableIf(true));
        }
        if (can.contains("toggle")) {
            metrics.add(Metric.flag(TOGGLE, false).writableIf(true));
        }
        if (can.contains("for")) {
            metrics.add(HOLD);
        }
        return metrics;
    }

    /** Whether the fault monitor has said why the display is unavailable. */
    public static boolean explainsAbsence(DisplayState state) {
        return !Collections.disjoint(state.faultTypes(), ABSENCES);
    }

    static boolean isFault(Metric metric) {
        return FAULTS.containsValue(metric.name());
    }

    /** The value that an event gave to one of its display's metrics, if to any. */
    public static Optional<Metric> of(Occurrence occurrence) {
        Fault fault = occurrence.fault();
        if (fault.channel() != null) {
            return Optional.of(channelFailed(fault.channel(), occurrence.raised()));
        }
        if (fault.type() == FaultType.CHIP_RESET) {
            return Optional.of(LAST_RESET.withValue(occurrence.time().toEpochMilli()));
        }
        return Optional.ofNullable(FAULTS.get(fault.type())).map(name -> Metric.flag(name, occurrence.raised()));
    }

    /**
     * The one command that does all these writes.
     *
     * @param known the device's metrics, by name
     * @param channels those that are on, of which the writes may change some
     */
    public static Command command(Map<String, Object> writes, Map<String, Metric> known, Channels channels)
            throws InvalidMessageException {
        Command.Builder command = Command.builder();
        Channels wanted = null;
        for (Map.Entry<String, Object> write : writes.entrySet()) {
            String name = write.getKey();
            check(name, write.getValue(), known);
            boolean set = Boolean.TRUE.equals(write.getValue());
            if (name.equals(BRIGHTNESS)) {
                command.brightness((Double) write.getValue());
            } else if (name.equals(STEP) && (Double) write.getValue() != 0) {
                command.step((Double) write.getValue());
            } else if (name.equals(TOGGLE) && set) {
                command.toggle();
            } else if (name.equals(POWER)) {
                command.on(set);
            } else if (name.startsWith(CHANNEL)) {
                Channels one = Channels.of(Integer.parseInt(name.substring(CHANNEL.length())));
                Channels before = wanted == null ? channels : wanted;
                wanted = set ? before.union(one) : before.without(one);
            }
        }
        if (wanted != null) {
            command.channels(new Command.Selection(wanted.numbers(), List.of()));
        }
        List<Action> actions = ACTIONS.keySet().stream()
                .filter(action -> Boolean.TRUE.equals(writes.get(ACTIONS.get(action))))
                .toList();
        if (actions.size() > 1) {
            throw new InvalidMessageException("several Device Control metrics are true; send one at a time");
        }
        actions.forEach(command::action);
        return command.build();
    }

    private static void check(String name, Object value, Map<String, Metric> known) throws InvalidMessageException {
        Metric metric = known.get(name);
        if (metric == null || !metric.writable()) {
            throw new InvalidMessageException(
                    Text.quote(name) + (metric == null ? " is no metric of this device" : " is read-only")
                            + "; the writable ones are "
                            + known.values().stream()
                                    .filter(Metric::writable)
                                    .map(Metric::name)
                                    .collect(Collectors.joining(", ")));
        }
        boolean numeric = metric.type() == Metric.Type.DOUBLE;
        if (numeric ? !(value instanceof Double number && Double.isFinite(number)) : !(value instanceof Boolean)) {
            throw new InvalidMessageException(name + " is " + Text.quote(value.toString()) + "; it must be a "
                    + (numeric ? "number" : "Boolean"));
        }
    }

    private static Metric channelFailed(int channel, boolean failed) {
        return Metric.flag("Faults/Channel Failed/" + channel, failed);
    }
}
