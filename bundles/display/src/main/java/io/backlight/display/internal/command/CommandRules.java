package io.backlight.display.internal.command;

import io.backlight.api.Text;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.display.Command;
import io.backlight.display.internal.model.CommandRefusal;
import io.backlight.display.internal.model.DisplaySetup;
import org.jspecify.annotations.Nullable;

/** Decides whether a display can take a command, whatever it is showing. */
public record CommandRules(DisplaySetup setup) {
    private static final int MAX_TRANSITION_SECONDS = 86_400;
    private static final int MAX_STEPS = 256;
    private static final int MIN_STEP_MILLIS = 10;
    private static final int MAX_STEP_MILLIS = 3_600_000;

    public void check(Command command) throws CommandRefusal {
        if (command.step() != null || command.toggle() || command.holdFor() != null) {
            throw CommandRefusal.unsupported("this display takes no step, toggle or hold");
        }
        checkBrightness(command);
        checkRaw("pwm", command.pwm(), setup.chip().pwm(), setup.dimmer().setsPwm(), command);
        checkRaw("dc", command.dc(), setup.chip().dc(), setup.dimmer().setsDc(), command);
        checkChannels(command);
        Command.Action action = command.action();
        if (action == Command.Action.IDENTIFY && fades(command)) {
            throw CommandRefusal.invalid("identify cannot come with a transition; send the two as separate commands");
        }
        if (action != null && action != Command.Action.IDENTIFY) {
            needBus(Text.keyword(action));
        }
    }

    static boolean fades(Command command) {
        Double seconds = command.transitionSeconds();
        return seconds != null && seconds > 0;
    }

    private void checkBrightness(Command command) throws CommandRefusal {
        Double brightness = command.brightness();
        Double seconds = command.transitionSeconds();
        checkRange("brightness", brightness, 0, 100);
        checkRange("transition", seconds, 0, MAX_TRANSITION_SECONDS);
        if (!setup.dimmer().canDim() && (fades(command) || (brightness != null && brightness > 0))) {
            throw CommandRefusal.unsupported(
                    (fades(command) ? "transition" : "brightness")
                            + " cannot be set, as something else drives this display's EN/PWM pin; configure enable.pwm, or dimming = dc");
        }
    }

    private void checkRaw(String field, @Nullable Integer value, ChipSpec.Range range, boolean dims, Command command)
            throws CommandRefusal {
        if (value == null) {
            return;
        }
        checkRange(field, value, 0, ChipSpec.FULL);
        if (!range.isAdjustable()) {
            throw CommandRefusal.unsupported(field + " cannot be set in this display's mode; leave it out");
        }
        if (value < range.min() || value > range.max()) {
            throw CommandRefusal.invalid(field + " is " + value + "; it must be " + range.min() + " to " + range.max()
                    + (value > range.max() ? ", within current.limit.ma" : ", within the duty that the chip follows"));
        }
        if (dims && command.brightness() != null) {
            throw CommandRefusal.invalid("brightness and " + field + " both set the same level; give one of them");
        }
        if (fades(command)) {
            throw CommandRefusal.invalid(
                    "a transition fades brightness, not " + field + "; give brightness, or leave transition out");
        }
    }

    private void checkChannels(Command command) throws CommandRefusal {
        Command.Selection selection = command.channels();
        Command.Sequence sequence = command.sequence();
        if (selection != null) {
            needBus("channels");
            if (sequence != null) {
                throw CommandRefusal.invalid("channels and sequence both choose the channels; give one of them");
            }
            if (setup.strings().resolve(selection).isEmpty()) {
                throw CommandRefusal.invalid("channels is empty; name at least one, or send state OFF");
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
                throw CommandRefusal.invalid("every step of the sequence is empty; name at least one channel");
            }
        }
    }

    private void needBus(String what) throws CommandRefusal {
        if (setup.chip().bus() == null) {
            throw CommandRefusal.unsupported(what + " needs a bus, and this display is worked through its pins alone");
        }
    }

    private static void checkRange(String field, @Nullable Number given, int min, int max) throws CommandRefusal {
        if (given != null && !(given.doubleValue() >= min && given.doubleValue() <= max)) {
            double value = given.doubleValue();
            throw CommandRefusal.invalid(
                    field + " is " + (Math.abs(value) < 1e15 ? Text.number(value) : String.valueOf(value))
                            + "; it must be " + min + " to " + max);
        }
    }
}
