package io.backlight.display.internal.control;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Wiring;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Reading;
import io.backlight.display.internal.command.CommandBatch;
import io.backlight.display.internal.command.CommandInterpreter;
import io.backlight.display.internal.command.CommandQueue;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Scene;
import io.backlight.support.log.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One display's time with one bus, one driver and one setup. It does all its work on the bus's lane, and closing it
 * writes nothing.
 */
final class ChipWorker implements Wiring {
    private static final Log LOG = Log.of(ChipWorker.class);

    /** The first transfer on a lane may load a native library, which takes a slow processor many seconds. */
    private static final int FIRST_PATIENCE_SECONDS = 60;

    /** Something that talks to the chip. */
    @FunctionalInterface
    private interface Work {
        void run() throws ChipException;
    }

    private final ChipAttachment attachment;
    private final DisplayParts core;
    private final Pins pins;
    private final Chip chip;
    private final ChipReconciler reconciler;
    private final AtomicBoolean drainQueued = new AtomicBoolean();
    private final AtomicBoolean pollQueued = new AtomicBoolean();
    private final Runnable pollTask = this::runPoll;

    /** Answers from a chip that was lost count only if it then takes its values; else its fault would flap. */
    private final List<Reading> held = new ArrayList<>(0);

    private volatile long pollQueuedAt;
    private volatile int patienceSeconds = FIRST_PATIENCE_SECONDS;
    private volatile boolean closed;
    private boolean inContact;
    private int pollsUntilCheck;
    private Lane.@Nullable Timer stepTimer;

    ChipWorker(ChipAttachment attachment, DisplayParts core, Pins pins) {
        this.attachment = attachment;
        this.core = core;
        this.pins = pins;
        DisplaySetup setup = attachment.setup();
        // Displays make their full checks at different polls, so that no round of polls is much longer than another.
        pollsUntilCheck = 1 + Math.floorMod(setup.name().hashCode(), setup.pollsPerCheck());
        chip = attachment.plan().attach(this);
        reconciler = new ChipReconciler(setup, chip, this, core.desired(), core.clock());
    }

    ChipAttachment attachment() {
        return attachment;
    }

    void start() {
        lane().execute(Lane.Priority.COMMAND, () -> attempt(this::makeContact));
        commandWaits();
    }

    void close() {
        closed = true;
    }

    void commandWaits() {
        if (drainQueued.compareAndSet(false, true)) {
            lane().execute(Lane.Priority.COMMAND, this::drain);
        }
    }

    void poll() {
        long now = core.clock().getAsLong();
        if (pollQueued.compareAndSet(false, true)) {
            pollQueuedAt = now;
            lane().execute(Lane.Priority.POLL, pollTask);
        } else if (now - pollQueuedAt >= TimeUnit.SECONDS.toNanos(patienceSeconds)) {
            core.lose(new Reading.Unreachable(hang()), hang());
        }
    }

    void dump(CompletableFuture<List<String>> result) {
        lane().execute(Lane.Priority.COMMAND, () -> {
            try {
                result.complete(chip.dump());
            } catch (ChipException e) {
                result.completeExceptionally(e);
            }
        });
    }

    @Override
    public Bus bus() {
        return Objects.requireNonNull(attachment.bus());
    }

    @Override
    public Lane lane() {
        return attachment.lane();
    }

    @Override
    public Pins pins() {
        return pins;
    }

    @Override
    public void report(Reading reading) {
        if (reading instanceof Reading.Answered answered) {
            Reading whole =
                    new Reading.Answered(attachment.setup().strings().spread(answered.health()), answered.lit());
            if (inContact) {
                core.readings().add(whole);
            } else {
                held.add(whole);
            }
        } else if (!closed || !(reading instanceof Reading.BusError)) {
            core.readings().add(reading);
        }
    }

    private void runPoll() {
        try {
            attempt(() -> {
                if (!makeContact()) {
                    pollsUntilCheck = Math.floorMod(
                            pollsUntilCheck - 1, attachment.setup().pollsPerCheck());
                    reconciler.poll(pollsUntilCheck == 0);
                }
            });
        } finally {
            pollQueued.set(false);
        }
    }

    private void drain() {
        drainQueued.set(false);
        CommandQueue.Taken batch = closed ? null : core.queue().take();
        if (batch == null) {
            return;
        }
        String failure = "the display failed unexpectedly; see the gateway's log";
        try {
            failure = Objects.requireNonNullElse(attempt(() -> carryOut(batch)), failure);
        } finally {
            batch.refuse(failure);
            if (!core.queue().isEmpty()) {
                commandWaits();
            }
        }
    }

    private void carryOut(CommandQueue.Taken batch) throws ChipException {
        boolean polled = makeContact();
        long now = core.clock().getAsLong();
        CommandBatch folded =
                new CommandBatch(batch, reconciler.scene(), new CommandInterpreter(attachment.setup()), now);
        if (!folded.onlyAsks()) {
            reconciler.show(folded.scene(), now, folded.action(), core.state().failedChannels());
        } else if (!polled) {
            reconciler.poll(false);
        }
        cancelStep();
        if (batch.claim()) {
            reconciler.adopt(folded.scene());
            folded.answer(reached(folded.scene()));
        } else {
            // The bus hung for so long that the commands were refused, and what is refused must change nothing.
            reconciler.doubt();
            reconciler.step();
        }
    }

    /** Takes the chip over, or back, unless it is in hand. Returns whether it did, which includes a poll. */
    private boolean makeContact() throws ChipException {
        String lostFor = core.state().unavailable();
        if (inContact && lostFor == null) {
            return false;
        }
        reconciler.poll(false);
        inContact = true;
        held.forEach(core.readings()::add);
        held.clear();
        reached(reconciler.scene());
        if (lostFor != null) {
            LOG.info("Display " + Text.quote(attachment.setup().name()) + " answers again");
        }
        return true;
    }

    private DisplayState reached(Scene scene) {
        return core.state()
                .reached(scene, attachment.plan().milliamps(scene.level().dc()));
    }

    /** Returns why the work failed, or null. */
    private @Nullable String attempt(Work work) {
        if (closed) {
            return "the display's bus or driver is being replaced; send the command again";
        }
        try {
            work.run();
            scheduleStep();
            core.state().announce();
            return null;
        } catch (ChipException e) {
            inContact = false;
            held.clear();
            reconciler.doubt();
            cancelStep();
            if (!closed) {
                core.lose(e.reading(), e.reason());
            }
            return e.reason();
        } finally {
            if (patienceSeconds != CommandQueue.PATIENCE_SECONDS) {
                endStart();
            }
        }
    }

    /** A poll that has waited through the start has not been waiting for a hung bus. */
    private void endStart() {
        pollQueuedAt = core.clock().getAsLong();
        patienceSeconds = CommandQueue.PATIENCE_SECONDS;
    }

    private void scheduleStep() {
        if (stepTimer == null) {
            reconciler
                    .untilNextStep()
                    .ifPresent(wait -> stepTimer = lane().schedule(Lane.Priority.COMMAND, wait, () -> {
                        stepTimer = null;
                        attempt(reconciler::step);
                    }));
        }
    }

    private void cancelStep() {
        if (stepTimer != null) {
            stepTimer.cancel();
            stepTimer = null;
        }
    }

    private String hang() {
        return "a transfer for the chip at " + attachment.setup().place() + " has been waiting for " + patienceSeconds
                + " s; check that nothing holds the bus low";
    }
}
