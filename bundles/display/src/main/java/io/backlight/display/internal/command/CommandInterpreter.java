package io.backlight.display.internal.command;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.DisplayState;
import io.backlight.display.internal.model.CommandRefusal;
import io.backlight.display.internal.model.Dimmer;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out the scene that a command asks for. */
public record CommandInterpreter(DisplaySetup setup) {
    /** A dim or dark panel blinks at this brightness, so that it can be seen. */
    private static final double MIN_BLINK_PERCENT = 20;

    /** Whether the command asks for nothing but the state. */
    public static boolean onlyAsks(Command command) {
        return !setsLight(command)
                && command.channels() == null
                && command.sequence() == null
                && command.action() == null;
    }

    private static boolean setsLight(Command command) {
        return command.on() != null || command.brightness() != null || command.pwm() != null || command.dc() != null;
    }

    Scene next(Scene before, Command command, long now) throws CommandRefusal {
        new CommandRules(setup).check(command);
        Scene scene = withChannels(before.settled(now), command, now);
        if (setsLight(command)) {
            scene = withLight(scene, command, now);
        }
        return command.action() == Command.Action.IDENTIFY
                ? scene.moving(new Motion.Blink(blinkLevel(scene.level()), now))
                : scene;
    }

    private Scene withChannels(Scene scene, Command command, long now) throws CommandRefusal {
        Command.Selection selection = command.channels();
        Command.Sequence sequence = command.sequence();
        if (sequence == null) {
            return selection == null
                    ? scene
                    : new Scene(scene.on(), scene.level(), setup.strings().resolve(selection), null, scene.motion());
        }
        List<Channels> steps = new ArrayList<>();
        for (Command.Selection step : sequence.steps()) {
            steps.add(setup.strings().resolve(step));
        }
        Scene.Cycle cycle = new Scene.Cycle(new DisplayState.Sequence(steps, sequence.stepMillis()), now);
        return new Scene(
                scene.on(),
                scene.level(),
                steps.stream().reduce(Channels.NONE, Channels::union),
                cycle,
                scene.motion());
    }

    private Scene withLight(Scene before, Command command, long now) {
        Double brightness = command.brightness();
        boolean on = brightness == null
                ? Objects.requireNonNullElse(command.on(), before.on())
                : brightness > 0 && Objects.requireNonNullElse(command.on(), true);
        Scene after = new Scene(on, level(before.level(), command), before.channels(), before.cycle(), null);
        return CommandRules.fades(command) ? after.moving(fade(before, after, command, now)) : after;
    }

    private DimmingLevel level(DimmingLevel before, Command command) {
        Dimmer dimmer = setup.dimmer();
        Double brightness = command.brightness();
        DimmingLevel level = before;
        if (brightness != null && brightness > 0) {
            level = dimmer.level(brightness, before);
        } else if (Objects.requireNonNullElse(command.on(), false) && before.product() == 0) {
            level = dimmer.level(before.brightness(), before);
        }
        if (command.pwm() == null && command.dc() == null) {
            return level;
        }
        return dimmer.recognise(
                Objects.requireNonNullElse(command.pwm(), level.pwm()),
                Objects.requireNonNullElse(command.dc(), level.dc()),
                level);
    }

    private @Nullable Motion fade(Scene before, Scene after, Command command, long now) {
        DimmingLevel from;
        if (before.motion() instanceof Motion.Fade running) {
            from = running.level(now, setup.dimmer());
        } else if (before.on() && before.level().product() > 0) {
            from = before.level();
        } else if (after.on()) {
            from = setup.dimmer().level(0, after.level());
        } else {
            return null;
        }
        long duration = Math.round(Objects.requireNonNull(command.transitionSeconds()) * 1e9);
        return new Motion.Fade(from, after.on() ? after.level().brightness() : 0, now, duration);
    }

    private DimmingLevel blinkLevel(DimmingLevel level) {
        return setup.dimmer()
                .level(
                        setup.dimmer().canDim() ? Math.max(MIN_BLINK_PERCENT, level.brightness()) : level.brightness(),
                        level);
    }
}
