package io.backlight.display.internal.control;

import io.backlight.api.Text;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipPlan;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Reading;
import io.backlight.display.internal.arbiter.Arbiter;
import io.backlight.display.internal.arbiter.CommandBatch;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.PowerModel;
import io.backlight.display.internal.model.Scene;
import io.backlight.display.internal.store.DesiredState;
import io.backlight.support.log.Log;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps one chip at its scene: takes it over, steps it through motions, and puts it back. Confined to its lane. */
final class ChipReconciler {
    /** How often a write that waits for the journal is tried again. */
    static final long RECORDING_RETRY = TimeUnit.MILLISECONDS.toNanos(10);

    private static final Log LOG = Log.of(ChipReconciler.class);
    private static final long DRIFT_LOG_GAP = TimeUnit.MINUTES.toNanos(10);

    private final DisplaySetup setup;
    private final ChipPlan plan;
    private final Chip chip;
    private final ChipWiring wiring;
    private final DisplayParts parts;
    private @Nullable ControlState state;

    /** The state that the chip last took. */
    private @Nullable ControlState reached;

    /** What the chip is known to put out; null while it has to be put right. */
    private @Nullable Output shown;

    /** Until when the chip is left alone, as its fault is not yet on disk. */
    private @Nullable Long idleUntil;

    private @Nullable Long reviewAt;
    private @Nullable Long driftLogged;

    /** Whether the next output begins another scene, and is no step from the last. */
    private boolean sceneChanged;

    private boolean foundFresh;
    private boolean resetIfToBeLit;

    ChipReconciler(ChipAttachment attachment, Chip chip, ChipWiring wiring, DisplayParts parts) {
        this.setup = attachment.setup();
        this.plan = attachment.plan();
        this.chip = chip;
        this.wiring = wiring;
        this.parts = parts;
    }

    /** The state, after taking the chip over if that is still to do. */
    ControlState state() throws ChipException {
        return state == null ? takeOver() : state;
    }

    /** Whether carrying this out now could wipe a fault from the chip before it is on disk. */
    boolean mustAwaitJournal(CommandBatch batch, long now) {
        boolean wipes = batch.clears()
                || batch.retries()
                || mayWipe(batch.result().shown().at(now, setup.dimmer()));
        return wipes && parts.readings().isRecording();
    }

    /** Brings the chip to the start of a result, which counts only once it is {@linkplain #adopt adopted}. */
    void show(CommandBatch batch, long now) throws ChipException {
        idleUntil = null;
        wiring.resets().endWait();
        wiring.setWriting(true);
        try {
            if (batch.clears()) {
                shown = null;
                chip.clear();
            }
            apply(batch.result().shown().at(now, setup.dimmer()), false);
            if (batch.retries()) {
                chip.retry(parts.state().failedChannels(), setup.layout()::whole);
            }
        } finally {
            wiring.setWriting(false);
        }
    }

    /** Makes a command's result the state to keep. */
    void adopt(ControlState next, Arbiter arbiter) {
        resetIfToBeLit = false;
        keep(next, arbiter);
        reached = next;
        parts.desired().commanded(next, setup);
    }

    /** Looks at the chip, and puts it right if it needs that. */
    void poll(boolean full) throws ChipException {
        state();
        Chip.Verdict verdict = chip.poll(full);
        long now = now();
        if (verdict == Chip.Verdict.RESET) {
            parts.energy().dark();
        } else if (verdict == Chip.Verdict.DRIFTED && shown != null) {
            logDrift(now);
        }
        if (verdict != Chip.Verdict.INTACT) {
            shown = null;
        }
        if (shown == null || reached == null) {
            step();
        }
    }

    /** Has the next step ask the arbiter again. */
    void reviewSoon() {
        reviewAt = now();
    }

    /** Brings the chip to where the scene now stands. */
    void step() throws ChipException {
        if (wiring.resets().remaining() > 0 || (idleUntil != null && idleUntil - now() > 0)) {
            return;
        }
        idleUntil = null;
        ControlState current = state();
        long now = now();
        if (reviewAt != null && reviewAt - now <= 0) {
            current = review(current);
            now = now();
        }
        current = current.withScene(current.scene().settled(now));
        state = current;
        Scene scene = current.shown();
        Output target = scene.at(now, setup.dimmer());
        if (shown != null && !sceneChanged && scene.motion() instanceof Motion.Fade) {
            target = onward(shown, target, scene.on() ? scene.level().product() : 0);
        }
        // Storing the state of a chip that was found dark forgets that it should have been lit, which is evidence too.
        boolean wipes = (foundFresh && reached == null) || (!target.equals(shown) && mayWipe(target));
        if (wipes && parts.readings().isRecording()) {
            idleUntil = now + RECORDING_RETRY;
            return;
        }
        if (!target.equals(shown)) {
            wiring.setWriting(true);
            try {
                apply(target, shown != null && !sceneChanged);
            } finally {
                wiring.setWriting(false);
            }
        }
        sceneChanged = false;
        if (!current.equals(reached)) {
            reached = current;
            parts.desired().advanced(current, setup);
        }
    }

    /** How long until {@link #step} has work; {@link Long#MAX_VALUE} if only news or a poll can give it some. */
    long untilNextStep() {
        long rest = wiring.resets().remaining();
        if (rest > 0) {
            return rest;
        }
        long now = now();
        if (idleUntil != null) {
            return Math.max(0, idleUntil - now);
        }
        long wait = state == null
                ? Long.MAX_VALUE
                : state.shown().untilNextStep(now).orElse(Long.MAX_VALUE);
        return reviewAt == null ? wait : Math.min(wait, Math.max(0, reviewAt - now));
    }

    /** After a failure, the chip may hold anything. */
    void doubt() {
        shown = null;
    }

    private ControlState takeOver() throws ChipException {
        DesiredState desired = parts.desired();
        desired.inherit(setup);
        Chip.Found found = chip.takeOver(desired.presumed(setup).scene().channels());
        DesiredState.IfFresh meaning = desired.ifFresh(setup);
        foundFresh = found.fresh() && meaning != DesiredState.IfFresh.BEING_CLEARED;
        resetIfToBeLit = foundFresh && meaning == DesiredState.IfFresh.RESET_IF_TO_BE_LIT;
        if (foundFresh) {
            wiring.report(new Reading.Fresh());
        }
        if (foundFresh && meaning == DesiredState.IfFresh.RESET) {
            wiring.report(new Reading.Reset());
        }
        long now = now();
        ControlState decided = review(desired.decide(setup, found, now));
        Output wanted = decided.shown().at(now, setup.dimmer());
        boolean asWanted = wanted.on()
                ? wanted.equals(found.output()) && !found.untuned() && !desired.retuned(setup)
                : !found.output().on();
        shown = asWanted ? wanted : null;
        meter(found.output());
        LOG.debug(() -> "Display " + Text.quote(setup.name()) + " found " + found + ", and is to show " + wanted);
        return decided;
    }

    private ControlState review(ControlState before) {
        Arbiter arbiter = parts.arbiter(setup);
        ControlState after = arbiter.review(before);
        sceneChanged |= !after.shown().equals(before.shown());
        keep(after, arbiter);
        if (resetIfToBeLit && !after.keptDark()) {
            resetIfToBeLit = false;
            if (after.scene().on()) {
                wiring.report(new Reading.Fresh());
                wiring.report(new Reading.Reset());
            }
        }
        return after;
    }

    private void keep(ControlState next, Arbiter arbiter) {
        if (state != null && state.control() != next.control()) {
            LOG.debug(() -> "Display " + Text.quote(setup.name()) + " is now under " + Text.keyword(next.control())
                    + " control");
        }
        state = next;
        wiring.setAtLevelZero(next.scene().level().product() == 0);
        OptionalLong wait = arbiter.untilReview(next);
        reviewAt = wait.isPresent() ? (Long) (arbiter.situation().now() + wait.getAsLong()) : null;
    }

    /** Only a change of level on a chip that stays lit is sure to leave its latches and channels alone. */
    private boolean mayWipe(Output target) {
        return shown == null
                || !shown.isShining()
                || !target.isShining()
                || !shown.channels().equals(target.channels());
    }

    private void apply(Output target, boolean isStep) throws ChipException {
        shown = null;
        if (isStep) {
            chip.step(target);
        } else {
            chip.apply(target);
        }
        // A reset that the driver has mended on its way is no reason to leave a working chip alone.
        wiring.resets().endWait();
        shown = target;
        meter(target);
    }

    private void meter(Output output) {
        PowerModel power = setup.power();
        parts.energy()
                .shows(
                        output.channels(),
                        power == null
                                ? 0
                                : power.wattsPerChannel(
                                        output, plan.milliamps(output.dc()).orElse(0)));
    }

    /** Two registers reach a level only nearly, so a step of a fade could go back or past the end. Then it waits. */
    private static Output onward(Output last, Output step, int endProduct) {
        int from = last.pwm() * last.dc();
        int next = step.pwm() * step.dc();
        boolean between = next >= Math.min(from, endProduct) && next <= Math.max(from, endProduct);
        return between || !last.on() ? step : new Output(true, last.pwm(), last.dc(), step.channels());
    }

    private void logDrift(long now) {
        if (driftLogged == null || now - driftLogged > DRIFT_LOG_GAP) {
            driftLogged = now;
            LOG.about(setup.name())
                    .warn("A register of display " + Text.quote(setup.name())
                            + " was changed from outside and is put back; check that nothing else writes to "
                            + setup.place());
        }
    }

    private long now() {
        return parts.clock().getAsLong();
    }
}
