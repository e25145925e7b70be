package io.backlight.display.internal.control;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.display.DisplayState;
import io.backlight.display.internal.arbiter.Arbiter;
import io.backlight.display.internal.arbiter.CommandBatch;
import io.backlight.display.internal.command.CommandQueue;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.support.component.DefectReport;
import io.backlight.support.log.Log;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One display's time with one bus, one driver and one setup. It does all its work on the bus's lane, and closing it
 * writes nothing.
 */
final class ChipWorker {
    private static final Log LOG = Log.of(ChipWorker.class);

    /** The first transfer on a lane may load a native library, which takes a slow processor many seconds. */
    private static final int FIRST_PATIENCE_SECONDS = 60;

    /** Something that talks to the chip. */
    @FunctionalInterface
    private interface Work {
        void run() throws ChipException;
    }

    private final ChipAttachment attachment;
    private final DisplaySetup setup;
    private final DisplayParts parts;
    private final ChipWiring wiring;
    private final Chip chip;
    private final ChipReconciler reconciler;
    private final StepTimer steps;
    private final AtomicBoolean drainQueued = new AtomicBoolean();
    private final AtomicBoolean reviewQueued = new AtomicBoolean();
    private final AtomicBoolean pollQueued = new AtomicBoolean();
    private final Runnable pollTask = this::runPoll;

    private volatile boolean started;
    private volatile long pollQueuedAt;
    private volatile int patienceSeconds = FIRST_PATIENCE_SECONDS;
    private int pollsUntilCheck;
    private @Nullable ControlState published;

    /** Set while commands that were put back wait for the disk; it ends their wait at the latest. */
    private Lane.@Nullable Timer postponement;

    ChipWorker(ChipAttachment attachment, DisplayParts parts, Pins pins) {
        this.attachment = attachment;
        this.parts = parts;
        setup = attachment.setup();
        // Displays make their full checks at different polls, so that no round of polls is much longer than another.
        pollsUntilCheck = 1 + Math.floorMod(setup.name().hashCode(), setup.pollsPerCheck());
        wiring = new ChipWiring(attachment, parts, pins);
        try {
            chip = attachment.plan().attach(wiring);
        } catch (RuntimeException | Error e) {
            DefectReport.send(attachment.planned().driver(), e);
            throw e;
        }
        reconciler = new ChipReconciler(attachment, chip, wiring, parts);
        steps = new StepTimer(attachment.lane(), () -> attempt(reconciler::step));
    }

    ChipAttachment attachment() {
        return attachment;
    }

    /** Until this is called it does nothing, as what it is to use may have gone already. */
    void start() {
        started = true;
        // A bus may have many chips to take over. One for which a command waits need not wait its turn.
        hand(Lane.Priority.POLL, () -> attempt(this::makeContact));
        commandWaits();
    }

    void close() {
        wiring.close();
    }

    void commandWaits() {
        handOnce(drainQueued, Lane.Priority.COMMAND, this::drain);
    }

    /** Has the arbiter asked again, as a schedule, a sensor or a broker has news. */
    void review() {
        handOnce(reviewQueued, Lane.Priority.COMMAND, () -> {
            reviewQueued.set(false);
            reconciler.reviewSoon();
            if (wiring.isInContact()) {
                attempt(reconciler::step);
            }
        });
    }

    void poll() {
        long now = parts.clock().getAsLong();
        if (!pollQueued.get()) {
            pollQueuedAt = now;
            handOnce(pollQueued, Lane.Priority.POLL, pollTask);
        } else if (now - pollQueuedAt >= TimeUnit.SECONDS.toNanos(patienceSeconds)) {
            String hang = "a transfer for the chip at " + setup.place() + " has been waiting for " + patienceSeconds
                    + " s; check that nothing holds the bus low";
            lose(ChipException.unreachable(hang));
        }
    }

    void dump(CompletableFuture<List<String>> result) {
        hand(Lane.Priority.COMMAND, () -> {
            try {
                result.complete(chip.dump());
            } catch (ChipException e) {
                result.completeExceptionally(e);
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(defect(e));
            }
        });
    }

    private void runPoll() {
        try {
            attempt(() -> {
                wiring.resets().throwHeldFailure();
                if (!makeContact()) {
                    pollsUntilCheck = Math.floorMod(pollsUntilCheck - 1, setup.pollsPerCheck());
                    reconciler.poll(pollsUntilCheck == 0);
                }
            });
        } finally {
            pollQueued.set(false);
        }
    }

    private void drain() {
        drainQueued.set(false);
        CommandQueue.Taken taken =
                wiring.isClosed() || postponement != null ? null : parts.queue().take();
        if (taken == null) {
            return;
        }
        String failure = attempt(() -> carryOut(taken));
        if (failure != null) {
            taken.refuse(failure);
        }
        if (postponement == null && !parts.queue().isEmpty()) {
            commandWaits();
        }
    }

    private void carryOut(CommandQueue.Taken taken) throws ChipException {
        boolean polled = !wiring.resets().holdsFailure() && makeContact();
        Arbiter arbiter = parts.arbiter(setup);
        long now = arbiter.situation().now();
        CommandBatch batch = new CommandBatch(taken.entries, reconciler.state(), arbiter);
        if (batch.onlyAsks()) {
            wiring.resets().throwHeldFailure();
            if (!polled) {
                reconciler.poll(false);
            }
            if (taken.claim()) {
                parts.desired().undoStoringAhead();
                batch.answer(publish());
            }
            return;
        }
        if (awaitsDisk(taken, batch, now)) {
            parts.queue().putBack(taken);
            return;
        }
        reconciler.show(batch, now);
        if (taken.claim()) {
            reconciler.adopt(batch.result(), arbiter);
            batch.answer(publish());
        } else {
            // The bus hung for so long that the commands were refused, and what is refused must change nothing.
            reconciler.doubt();
            reconciler.step();
        }
    }

    /** The lane is free meanwhile: other displays go on, and so does this one's fade. */
    private boolean awaitsDisk(CommandQueue.Taken taken, CommandBatch batch, long now) {
        if (reconciler.mustAwaitJournal(batch, now)) {
            postpone(ChipReconciler.RECORDING_RETRY);
        } else if (!taken.isStoredAhead()) {
            parts.desired().storeAhead(batch.result(), setup, batch.clears()).ifPresent(stored -> {
                taken.storedAhead(parts.desired()::undoStoringAhead);
                Lane.Timer timer = postpone(ReadingFeed.DISK_PATIENCE);
                stored.thenRun(() -> hand(Lane.Priority.COMMAND, () -> {
                    if (timer.equals(postponement)) {
                        timer.cancel();
                        resume();
                    }
                }));
            });
        }
        return postponement != null;
    }

    private Lane.Timer postpone(long nanos) {
        postponement = wiring.lane().schedule(Lane.Priority.COMMAND, nanos, this::resume);
        return postponement;
    }

    private void resume() {
        postponement = null;
        commandWaits();
    }

    /** Takes the chip over, or back, unless it is in hand. Returns whether it did, which includes a poll. */
    private boolean makeContact() throws ChipException {
        String lostFor = parts.state().unavailable();
        if (wiring.isInContact() && lostFor == null) {
            return false;
        }
        reconciler.poll(false);
        wiring.contactMade();
        publish();
        if (lostFor != null) {
            LOG.about(setup.name()).info("Display " + Text.quote(setup.name()) + " answers again");
        }
        return true;
    }

    private DisplayState publish() throws ChipException {
        ControlState state = reconciler.state();
        published = state;
        return parts.state()
                .reached(
                        state, attachment.plan().milliamps(state.scene().level().dc()));
    }

    /** Returns why the work failed, or null. */
    private @Nullable String attempt(Work work) {
        if (wiring.isClosed()) {
            return "the display's bus or driver is being replaced; send the command again";
        }
        try {
            work.run();
            if (!reconciler.state().equals(published)) {
                publish();
            }
            steps.runWithin(reconciler.untilNextStep());
            parts.state().announce();
            return null;
        } catch (ChipException e) {
            return failed(e);
        } catch (RuntimeException | Error e) {
            return failed(defect(e));
        } finally {
            if (patienceSeconds != CommandQueue.PATIENCE_SECONDS) {
                // A poll that has waited through the start has not been waiting for a hung bus.
                pollQueuedAt = parts.clock().getAsLong();
                patienceSeconds = CommandQueue.PATIENCE_SECONDS;
            }
        }
    }

    private String failed(ChipException failure) {
        wiring.contactLost(failure);
        reconciler.doubt();
        steps.cancel();
        lose(failure);
        return failure.reason();
    }

    private void lose(ChipException failure) {
        if (!wiring.isEnding()) {
            parts.lose(failure.reading(), failure.reason());
        }
    }

    /** The reason leaves out the exception's message, which may differ at each poll and would be news each time. */
    private ChipException defect(Throwable thrown) {
        String reason = "the software for the chip at " + setup.place() + " failed with "
                + thrown.getClass().getName()
                + "; see the gateway's log, and replace the bundle of its driver or its bus";
        if (!reason.equals(parts.state().unavailable())) {
            LOG.about(setup.name()).error("Display " + Text.quote(setup.name()) + ": " + reason, thrown);
        }
        return ChipException.unreachable(reason);
    }

    private void handOnce(AtomicBoolean queued, Lane.Priority priority, Runnable task) {
        if (started && queued.compareAndSet(false, true) && !hand(priority, task)) {
            queued.set(false);
        }
    }

    /** The lane is the bus bundle's code too, and the caller serves other displays. */
    private boolean hand(Lane.Priority priority, Runnable task) {
        if (!started) {
            return false;
        }
        try {
            wiring.lane().execute(priority, task);
            return true;
        } catch (RuntimeException | Error e) {
            lose(defect(e));
            return false;
        }
    }
}
