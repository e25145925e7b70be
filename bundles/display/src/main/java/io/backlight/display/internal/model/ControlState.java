package io.backlight.display.internal.model;

import io.backlight.api.display.Control;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A display's scene, with who set it and what is to follow.
 *
 * @param automation null for a display with no schedule and no sensor
 * @param failSafe whether the scene, or that beneath the hold, is the fail-safe level
 * @param keptDark whether a dark chip stays so until automation has said what it wants
 */
public record ControlState(
        Scene scene,
        @Nullable AutomationLink automation,
        @Nullable Hold hold,
        boolean failSafe,
        boolean keptDark) {
    public static ControlState manual(Scene scene) {
        return new ControlState(scene, null, null, false, false);
    }

    /** What the chip is to show. */
    public Scene shown() {
        return keptDark ? scene.switched(false) : scene;
    }

    public Control control() {
        if (hold != null) {
            return Control.MANUAL;
        }
        if (failSafe) {
            return Control.FAILSAFE;
        }
        return automation == null || automation.manual() != null ? Control.MANUAL : automation.source();
    }

    /** When {@link #control} is due to end. */
    public @Nullable Instant until() {
        if (hold != null) {
            return hold.until();
        }
        return automation == null || automation.manual() == null ? null : automation.nextRule();
    }

    public boolean followsAutomation() {
        return control() == Control.SCHEDULE || control() == Control.AMBIENT;
    }

    /** The blink or fade that a command began; null for none, and for a ramp of automation. */
    public @Nullable Motion commandedMotion() {
        boolean ramp = followsAutomation() && scene.motion() instanceof Motion.Fade;
        return ramp ? null : scene.motion();
    }

    /** Whether the chip may show something that is not to last. */
    public boolean isTemporary() {
        return hold != null || scene.cycle() != null || commandedMotion() != null;
    }

    public ControlState withScene(Scene value) {
        return value.equals(scene) ? this : new ControlState(value, automation, hold, failSafe, keptDark);
    }

    public ControlState withAutomation(@Nullable AutomationLink value) {
        return new ControlState(scene, value, hold, failSafe, keptDark);
    }

    public ControlState withHold(@Nullable Hold value) {
        return new ControlState(scene, automation, value, failSafe, keptDark);
    }

    public ControlState withFailSafe(boolean value) {
        return new ControlState(scene, automation, hold, value, keptDark);
    }

    public ControlState withKeptDark(boolean value) {
        return new ControlState(scene, automation, hold, failSafe, value);
    }

    /** The state with both its scenes changed alike. */
    public ControlState map(UnaryOperator<Scene> change) {
        return withScene(change.apply(scene)).withHold(hold == null ? null : hold.over(change.apply(hold.beneath())));
    }
}
