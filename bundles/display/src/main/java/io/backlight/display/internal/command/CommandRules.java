package io.backlight.display.internal.command;

import io.backlight.api.Text;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.display.Command;
import io.backlight.display.internal.model.CommandRefusal;
import io.backlight.display.internal.model.DisplaySetup;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Decides whether a display can take a command, whatever it is showing. */
public record CommandRules(DisplaySetup setup) {
    private static final int MAX_TRANSITION_SECONDS = 86_400;
    private static final Duration MAX_HOLD = Duration.ofDays(366);
    private static final int MAX_STEPS = 256;
    private static final int MIN_STEP_MILLIS = 10;
    private static final int MAX_STEP_MILLIS = 3_600_000;

    public void check(Command command) throws CommandRefusal {
        checkRelative(command);
        checkHold(command);
        checkBrightness(command);
        checkRaw("pwm", command.pwm(), setup.chip().pwm(), setup.dimmer().setsPwm(), command);
        checkRaw("dc", command.dc(), setup.chip().dc(), setup.dimmer().setsDc(), command);
        checkChannels(command);
        Command.Action action = command.action();
        if (action == Command.Action.IDENTIFY && fades(command)) {
            throw CommandRefusal.invalid("identify cannot come with a transition; send the two as separate commands");
        }
        if (action == Command.Action.AUTO && CommandInterpreter.changesScene(command)) {
            throw CommandRefusal.invalid(
                    "auto gives up the light that other fields would set; send it alone, or with a transition");
        }
        if (action == Command.Action.RETRY || action == Command.Action.CLEAR) {
            needBus(Text.keyword(action));
        }
    }

    public static boolean fades(Command command) {
        return fadeNanos(command) > 0;
    }

    public static long fadeNanos(Command command) {
        Double seconds = command.transitionSeconds();
        return seconds == null ? 0 : Math.round(seconds * 1e9);
    }

    private void checkRelative(Command command) throws CommandRefusal {
        if (command.toggle() && command.on() != null) {
            throw CommandRefusal.invalid("toggle and state both set the state; give one of them");
        }
        if (command.step() == null) {
            return;
        }
        checkRange("step", command.step(), -100, 100);
        if (command.brightness() != null || command.pwm() != null || command.dc() != null) {
            throw CommandRefusal.invalid(
                    "step comes with brightness, pwm or dc, which set the level too; give one of them");
        }
        if (!setup.dimmer().canDim()) {
            throw cannotDim("step");
        }
    }

    private static void checkHold(Command command) throws CommandRefusal {
        Duration length = command.holdFor();
        if (length == null) {
            return;
        }
        if (length.isNegative() || length.isZero() || length.compareTo(MAX_HOLD) > 0) {
            throw CommandRefusal.invalid("for is " + Text.number(length.getSeconds() + length.getNano() / 1e9)
                    + "; it must be above 0 and at most " + MAX_HOLD.toSeconds() + " seconds");
        }
        if (!CommandInterpreter.changesScene(command)) {
            throw CommandRefusal.invalid("for has nothing to hold; give a state, a level or channels with it");
        }
    }

    private static CommandRefusal cannotDim(String field) {
        return CommandRefusal.unsupported(
                field
                        + " cannot be set, as something else drives this display's EN/PWM pin; configure enable.pwm, or dimming = dc");
    }

    private void checkBrightness(Command command) throws CommandRefusal {
        Double brightness = command.brightness();
        Double seconds = command.transitionSeconds();
        checkRange("brightness", brightness, 0, 100);
        checkRange("transition", seconds, 0, MAX_TRANSITION_SECONDS);
        if (!setup.dimmer().canDim() && (fades(command) || (brightness != null && brightness > 0))) {
            throw cannotDim(fades(command) ? "transition" : "brightness");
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
            if (setup.layout().resolve(selection).isEmpty()) {
                throw CommandRefusal.invalid("channels is empty; name at least one, or send state OFF");
            }
        }
        if (sequence != null) {
            needBus("sequence");
            checkRange("the number of steps", sequence.steps().size(), 1, MAX_STEPS);
            checkRange("step.ms", sequence.stepMillis(), MIN_STEP_MILLIS, MAX_STEP_MILLIS);
            int used = 0;
            for (Command.Selection step : sequence.steps()) {
                used += setup.layout().resolve(step).count();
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
