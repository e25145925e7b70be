package io.backlight.monitor.internal.fault;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultMonitor.Counters;
import java.util.List;
import java.util.Map;

/**
 * What is remembered of one display. It is kept in the journal's notes, stored in one step with the events that changed
 * it, so that a crash can neither lose an event nor have it raised again.
 *
 * @param faults those whose last event said "raised"
 * @param tries how often each fault has been retried automatically
 */
public record StoredFaults(
        List<Fault> faults, ChipPast past, Map<Fault, Integer> tries, Counters counters, LaterTypes later) {
    public static final StoredFaults BLANK = new StoredFaults(
            List.of(),
            new ChipPast(false, false, false, false),
            Map.of(),
            Counters.ZERO,
            new LaterTypes(List.of(), Map.of()));

    /**
     * What has happened to the chip that it does not show, or shows for longer than it lasts.
     *
     * @param latchExplained whether a cause has been seen since the latch was last down
     * @param thermalRecorded whether the thermal shutdown that the chip may still flag has had its event
     * @param resetRecorded whether a reset has had its event, and the chip has not been lit since
     */
    public record ChipPast(boolean derated, boolean latchExplained, boolean thermalRecorded, boolean resetRecorded) {}

    /** The active faults and the counts of types from a later release, which are kept for its return. */
    public record LaterTypes(List<String> active, Map<String, Long> counts) {}
}
