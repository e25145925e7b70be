package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.bus.Lane;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.driver.isl976xx.internal.access.RetryingTransfers;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/**
 * A chip whose EN pin carries the gateway's PWM. After a loss of power it answers nothing until it gets its enable
 * pulse, so an operation that goes unanswered is followed by that pulse and tried once more.
 */
public final class WakingChip implements Chip {
    private static final long FIRST_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    /** A chip that is only cut off from the bus may show each pulse, so they become rare. */
    private static final long LONGEST_WAIT_NANOS = TimeUnit.SECONDS.toNanos(4);

    @FunctionalInterface
    private interface Operation<T> {
        T run() throws ChipException;
    }

    @FunctionalInterface
    private interface Action {
        void run() throws ChipException;
    }

    private final Chip chip;
    private final RetryingTransfers transfers;
    private final EnablePin pin;
    private final Lane clock;
    private long pulsedAt;
    private long waitNanos;

    public WakingChip(Chip chip, RetryingTransfers transfers, EnablePin pin, Lane clock) {
        this.chip = chip;
        this.transfers = transfers;
        this.pin = pin;
        this.clock = clock;
        pulsedAt = clock.nanoTime();
    }

    @Override
    public Found takeOver(Channels remembered) throws ChipException {
        return awake(() -> chip.takeOver(remembered));
    }

    @Override
    public void apply(Output target) throws ChipException {
        run(() -> chip.apply(target));
    }

    @Override
    public void step(Output target) throws ChipException {
        run(() -> chip.step(target));
    }

    @Override
    public Verdict poll(boolean full) throws ChipException {
        return awake(() -> chip.poll(full));
    }

    @Override
    public void retry(Channels failed, UnaryOperator<Channels> wholeStrings) throws ChipException {
        // Not tried again: it would end well on a chip that is dark. The next poll wakes that.
        chip.retry(failed, wholeStrings);
    }

    @Override
    public void clear() throws ChipException {
        run(chip::clear);
    }

    @Override
    public List<String> dump() throws ChipException {
        return chip.dump();
    }

    private void run(Action action) throws ChipException {
        awake(() -> {
            action.run();
            return true;
        });
    }

    private <T> T awake(Operation<T> operation) throws ChipException {
        T result;
        try {
            result = operation.run();
        } catch (ChipException e) {
            if (!transfers.wentUnanswered() || clock.nanoTime() - pulsedAt < waitNanos || !pin.pulse(true)) {
                throw e;
            }
            pulsedAt = clock.nanoTime();
            waitNanos = Math.min(LONGEST_WAIT_NANOS, Math.max(FIRST_WAIT_NANOS, 2 * waitNanos));
            result = operation.run();
        }
        waitNanos = 0;
        return result;
    }
}
