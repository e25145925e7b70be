package io.backlight.display.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.display.Command;
import io.backlight.api.fault.Reading;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import io.backlight.display.internal.store.DesiredState;
import io.backlight.support.log.Log;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Keeps one chip at its scene: takes it over, steps it through motions, and puts it back. Confined to its lane. */
final class ChipReconciler {
    private static final Log LOG = Log.of(ChipReconciler.class);
    private static final long DRIFT_LOG_GAP = TimeUnit.MINUTES.toNanos(10);

    private final DisplaySetup setup;
    private final Chip chip;
    private final Wiring wiring;
    private final DesiredState desired;
    private final LongSupplier clock;
    private final ResetBackoff resets = new ResetBackoff();
    private @Nullable Scene scene;

    /** What the chip is known to put out; null while it has to be put right. */
    private @Nullable Output shown;

    /** Until when a chip that keeps resetting is left dark. */
    private @Nullable Long darkUntil;

    private @Nullable Long driftLogged;

    ChipReconciler(DisplaySetup setup, Chip chip, Wiring wiring, DesiredState desired, LongSupplier clock) {
        this.setup = setup;
        this.chip = chip;
        this.wiring = wiring;
        this.desired = desired;
        this.clock = clock;
    }

    /** The scene, after taking the chip over if that is still to do. */
    Scene scene() throws ChipException {
        if (scene != null) {
            return scene;
        }
        Chip.Found found = chip.takeOver(desired.presumed(setup).channels());
        long now = clock.getAsLong();
        Scene decided = desired.decide(setup, found, now);
        if (found.fresh() && desired.leftLit(setup)) {
            wiring.report(new Reading.Reset());
        }
        Output wanted = decided.at(now, setup.dimmer());
        boolean asWanted = wanted.on()
                ? wanted.equals(found.output()) && !found.untuned() && !desired.retuned(setup)
                : !found.output().on();
        shown = asWanted ? wanted : null;
        adopt(decided);
        return decided;
    }

    /** Makes the scene the one to keep. */
    void adopt(Scene next) {
        scene = next;
        desired.set(next, setup);
    }

    /** Brings the chip to the start of a scene, which counts only once it is {@linkplain #adopt adopted}. */
    void show(Scene next, long now, Command.@Nullable Action action, Channels failed) throws ChipException {
        darkUntil = null;
        if (action == Command.Action.CLEAR) {
            shown = null;
            chip.clear();
        }
        apply(next.at(now, setup.dimmer()));
        if (action == Command.Action.RETRY) {
            chip.retry(failed, setup.strings()::whole);
        }
    }

    /** Looks at the chip, and puts it right if it needs that. */
    void poll(boolean full) throws ChipException {
        scene();
        Chip.Verdict verdict = chip.poll(full);
        long now = clock.getAsLong();
        if (verdict == Chip.Verdict.RESET) {
            backOff(resets.afterReset(now), now);
        } else if (verdict == Chip.Verdict.DRIFTED && shown != null) {
            logDrift(now);
        }
        if (verdict != Chip.Verdict.INTACT) {
            shown = null;
        }
        if (shown == null) {
            step();
        }
    }

    /** Brings the chip to where the scene now stands. */
    void step() throws ChipException {
        long now = clock.getAsLong();
        if (darkUntil != null && darkUntil - now > 0) {
            return;
        }
        darkUntil = null;
        Scene current = scene().settled(now);
        scene = current;
        Output target = current.at(now, setup.dimmer());
        if (shown != null && current.motion() instanceof Motion.Fade) {
            target = onward(shown, target, current.on() ? current.level().product() : 0);
        }
        if (!target.equals(shown)) {
            apply(target);
        }
    }

    /** How long until {@link #step} has work; empty if only a command or a poll can give it some. */
    OptionalLong untilNextStep() {
        long now = clock.getAsLong();
        if (darkUntil != null) {
            return OptionalLong.of(Math.max(0, darkUntil - now));
        }
        return scene == null ? OptionalLong.empty() : scene.untilNextStep(now);
    }

    /** After a failure, the chip may hold anything. */
    void doubt() {
        shown = null;
    }

    private void apply(Output target) throws ChipException {
        shown = null;
        chip.apply(target);
        shown = target;
    }

    /** Two registers reach a level only nearly, so a step of a fade could go back or past the end. Then it waits. */
    private static Output onward(Output last, Output step, int endProduct) {
        int from = last.pwm() * last.dc();
        int next = step.pwm() * step.dc();
        boolean between = next >= Math.min(from, endProduct) && next <= Math.max(from, endProduct);
        return between || !last.on() ? step : new Output(true, last.pwm(), last.dc(), step.channels());
    }

    private void backOff(long wait, long now) {
        if (wait > 0) {
            darkUntil = now + wait;
            LOG.warn("Display " + Text.quote(setup.name()) + " keeps resetting and is left dark for "
                    + TimeUnit.NANOSECONDS.toSeconds(wait) + " s; check its supply and its EN pin");
        }
    }

    private void logDrift(long now) {
        if (driftLogged == null || now - driftLogged > DRIFT_LOG_GAP) {
            driftLogged = now;
            LOG.warn("A register of display " + Text.quote(setup.name())
                    + " was changed from outside and is put back; check that nothing else writes to " + setup.place());
        }
    }
}
