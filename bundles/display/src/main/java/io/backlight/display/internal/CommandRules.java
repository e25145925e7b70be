package io.backlight.display.internal;

import io.backlight.api.Text;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.display.Command;
import org.jspecify.annotations.Nullable;

/** Decides whether a display can take a command, whatever it is showing. */
record CommandRules(Setup setup) {
    private static final int MAX_TRANSITION_SECONDS = 86_400;
    private static final int MAX_STEPS = 256;
    private static final int MIN_STEP_MILLIS = 10;
    private static final int MAX_STEP_MILLIS = 3_600_000;

    void check(Command command) throws Refusal {
        if (command.step() != null || command.toggle() || command.holdFor() != null) {
            throw Refusal.unsupported("this display takes no step, toggle or hold");
        }
        checkBrightness(command);
        checkRaw("pwm", command.pwm(), setup.chip().pwm(), setup.dimmer().setsPwm(), command);
        checkRaw("dc", command.dc(), setup.chip().dc(), setup.dimmer().setsDc(), command);
        checkChannels(command);
        Command.Action action = command.action();
        if (action == Command.Action.IDENTIFY && fades(command)) {
            throw Refusal.invalid("identify cannot come with a transition; send the two as separate commands");
        }
        if (action != null && action != Command.Action.IDENTIFY) {
            needBus(Text.keyword(action));
        }
    }

    static boolean fades(Command command) {
        Double seconds = command.transitionSeconds();
        return seconds != null && seconds > 0;
    }

    private void checkBrightness(Command command) throws Refusal {
        Double brightness = command.brightness();
        Double seconds = command.transitionSeconds();
        checkRange("brightness", brightness, 0, 100);
        checkRange("transition", seconds, 0, MAX_TRANSITION_SECONDS);
        if (!setup.dimmer().canDim() && (fades(command) || (brightness != null && brightness > 0))) {
            throw Refusal.unsupported(
                    (fades(command) ? "transition" : "brightness")
                            + " cannot be set, as something else drives this display's EN/PWM pin; configure enable.pwm, or dimming = dc");
        }
    }

    private void checkRaw(String field, @Nullable Integer value, ChipSpec.Range range, boolean dims, Command command)
            throws Refusal {
        if (value == null) {
            return;
        }
        checkRange(field, value, 0, ChipSpec.FULL);
        if (!range.isAdjustable()) {
            throw Refusal.unsupported(field + " cannot be set in this display's mode; leave it out");
        }
        if (value < range.min() || value > range.max()) {
            throw Refusal.invalid(field + " is " + value + "; it must be " + range.min() + " to " + range.max()
                    + (value > range.max() ? ", within current.limit.ma" : ", within the duty that the chip follows"));
        }
        if (dims && command.brightness() != null) {
            throw Refusal.invalid("brightness and " + field + " both set the same level; give one of them");
        }
        if (fades(command)) {
            throw Refusal.invalid(
                    "a transition fades brightness, not " + field + "; give brightness, or leave transition out");
        }
    }

    private void checkChannels(Command command) throws Refusal {
        Command.Selection selection = command.channels();
        Command.Sequence sequence = command.sequence();
        if (selection != null) {
            needBus("channels");
            if (sequence != null) {
                throw Refusal.invalid("channels and sequence both choose the channels; give one of them");
            }
            if (setup.strings().resolve(selection).isEmpty()) {
                throw Refusal.invalid("channels is empty; name at least one, or send state OFF");
            }
        }
        if (sequence != null) {
            needBus("sequence");
            checkRange("the number of steps", sequence.steps().size(), 1, MAX_STEPS);
            checkRange("step.ms", sequence.stepMillis(), MIN_STEP_MILLIS, MAX_STEP_MILLIS);
            int used = 0;
            for (Command.Selection step : sequence.steps()) {
                used += setup.strings().resolve(step).count();
            }
            if (used == 0) {
                throw Refusal.invalid("every step of the sequence is empty; name at least one channel");
            }
        }
    }

    private void needBus(String what) throws Refusal {
        if (setup.chip().bus() == null) {
            throw Refusal.unsupported(what + " needs a bus, and this display is worked through its pins alone");
        }
    }

    private static void checkRange(String field, @Nullable Number given, int min, int max) throws Refusal {
        if (given != null && !(given.doubleValue() >= min && given.doubleValue() <= max)) {
            double value = given.doubleValue();
            throw Refusal.invalid(field + " is " + (Math.abs(value) < 1e15 ? Text.number(value) : String.valueOf(value))
                    + "; it must be " + min + " to " + max);
        }
    }
}
