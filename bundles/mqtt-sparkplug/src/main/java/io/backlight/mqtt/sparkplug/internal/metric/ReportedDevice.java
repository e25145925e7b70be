package io.backlight.mqtt.sparkplug.internal.metric;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.api.display.DisplayState;
import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the host has been told of one display since the node's birth. Used on the node's lane. */
public final class ReportedDevice {
    private final Map<String, Metric> told = new LinkedHashMap<>();
    private final Set<String> stale = new HashSet<>();
    private final List<Metric> shape;
    private boolean alive;

    /** For the next write that sets the light; 0 for none. */
    private double holdSeconds;

    /** Commands that are on their way, and the channels that they leave on. */
    private int commandsPending;

    private @Nullable Channels channelsPending;

    public ReportedDevice(List<Metric> metrics) {
        shape = shapeOf(metrics);
        metrics.forEach(this::note);
        note(DeviceMetrics.LAST_ERROR);
    }

    public boolean isAlive() {
        return alive;
    }

    /** Whether these are the metrics that its birth declared, whatever their values. */
    public boolean fits(List<Metric> metrics) {
        return shape.equals(shapeOf(metrics));
    }

    public boolean has(Metric metric) {
        return told.containsKey(metric.name());
    }

    public boolean hasOtherFaults(List<Metric> metrics) {
        return metrics.stream()
                .anyMatch(metric -> DeviceMetrics.isFault(metric) && !metric.equals(told.get(metric.name())));
    }

    /** Takes the present values, and gives all metrics for a birth. */
    public List<Metric> bear(List<Metric> metrics) {
        alive = true;
        metrics.forEach(this::note);
        stale.clear();
        return List.copyOf(told.values());
    }

    public void die() {
        alive = false;
    }

    /** Takes the present values, and gives the metrics that the host has to hear of. */
    public List<Metric> changes(List<Metric> metrics) {
        metrics.forEach(this::note);
        List<Metric> changed = told.values().stream()
                .filter(metric -> stale.contains(metric.name()))
                .toList();
        stale.clear();
        return changed;
    }

    private void note(Metric given) {
        Metric metric = given.equals(DeviceMetrics.HOLD) ? given.withValue(holdSeconds) : given;
        if (!metric.equals(told.put(metric.name(), metric))) {
            stale.add(metric.name());
        }
    }

    /** The command for these writes, to be followed by {@link #commandEnded}. */
    public Command command(Map<String, Object> writes, DisplayState state) throws InvalidMessageException {
        // A host writes one channel at a time, faster than the state follows.
        Command command =
                DeviceMetrics.command(writes, told, channelsPending == null ? state.channels() : channelsPending);
        command = withHold(command, writes);
        if (command.channels() != null) {
            channelsPending = Channels.of(command.channels().numbers().stream()
                    .mapToInt(Integer::intValue)
                    .toArray());
        }
        commandsPending++;
        return command;
    }

    public void commandEnded() {
        if (--commandsPending == 0) {
            channelsPending = null;
        }
    }

    /** A host waits to see what it wrote, so those metrics are sent whether or not they changed. */
    public void answer(Set<String> written, String error) {
        stale.addAll(written);
        note(DeviceMetrics.LAST_ERROR.withValue(error));
        if (!error.isEmpty()) {
            stale.add(DeviceMetrics.LAST_ERROR.name());
        }
    }

    private Command withHold(Command command, Map<String, Object> writes) throws InvalidMessageException {
        if (writes.get(DeviceMetrics.HOLD.name()) instanceof Double seconds) {
            if (seconds < 0) {
                throw new InvalidMessageException(DeviceMetrics.HOLD.name() + " is " + Text.number(seconds)
                        + "; it must be seconds, or 0 for no hold");
            }
            holdSeconds = seconds;
        }
        boolean setsLight =
                command.on() != null || command.brightness() != null || command.step() != null || command.toggle();
        if (holdSeconds == 0 || !setsLight) {
            return command;
        }
        Duration hold = Duration.ofMillis(Math.round(holdSeconds * 1000));
        holdSeconds = 0;
        return command.toBuilder().holdFor(hold).build();
    }

    private static List<Metric> shapeOf(List<Metric> metrics) {
        return metrics.stream().map(metric -> metric.withValue(null)).toList();
    }
}
