package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.bus.Lane;
import io.backlight.api.chip.ChipException;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.Register;
import io.backlight.driver.isl976xx.internal.part.StatusBits;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Finds out which channels and settings a lit chip has, when it is taken over. It writes nothing. */
record LitChipSurvey(ChipSettings plan, ChipRegisters registers, RegisterCache cache, Lane lane) {
    /** Long enough for a channel that the driver before this one had just enabled to show. */
    private static final long LATE_CHANNEL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /**
     * The channels as found.
     *
     * @param enabled the wired ones that are enabled
     * @param running whether any runs
     * @param strayFailed whether the status counts a failed channel that is not among those
     * @param strayRunning whether one runs that is not wired
     */
    record Finding(StatusBits status, Channels enabled, boolean running, boolean strayFailed, boolean strayRunning) {}

    Finding channels(Channels remembered) throws ChipException {
        StatusBits status = new StatusBits(registers.read(Register.STATUS));
        Channels running = new Channels(registers.read(Register.CHANNELS));
        if (isComplete(status, running) && !remembered.without(running).isEmpty()) {
            lane.pause(LATE_CHANNEL_NANOS);
            running = new Channels(registers.read(Register.CHANNELS));
            status = new StatusBits(registers.read(Register.STATUS));
        }
        Channels found = (isComplete(status, running) ? running : running.union(remembered)).intersect(plan.wired());
        Channels enabled = found.isEmpty() ? remembered : found;
        return new Finding(
                status,
                enabled,
                !running.isEmpty(),
                status.channelOut() && enabled.without(running).isEmpty(),
                !running.without(plan.wired()).isEmpty());
    }

    /** Whether the chip holds the settings that configuration fixes. */
    boolean isTuned() throws ChipException {
        boolean tuned = true;
        for (Map.Entry<Register, Integer> wanted : plan.tuning().registers().entrySet()) {
            if (registers.holds(wanted.getKey(), wanted.getValue())) {
                cache.note(wanted.getKey(), wanted.getValue());
            } else {
                tuned = false;
            }
        }
        return tuned;
    }

    private boolean isComplete(StatusBits status, Channels running) {
        return status.mayBeRunning() && !status.channelOut() && !running.isEmpty() && plan.ganged() == 1;
    }
}
