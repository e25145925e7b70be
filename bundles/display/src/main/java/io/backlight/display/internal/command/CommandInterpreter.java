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
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Works out the scene that a command asks for. */
public record CommandInterpreter(DisplaySetup setup) {
    /** A dim or dark panel blinks at this brightness, so that it can be seen. */
    private static final double MIN_BLINK_PERCENT = 20;

    private static final double MIN_STEP_PERCENT = 1;

    /** Whether the command asks for nothing but the state. */
    public static boolean onlyAsks(Command command) {
        return !changesScene(command) && command.action() == null;
    }

    public static boolean changesScene(Command command) {
        return setsLight(command) || command.channels() != null || command.sequence() != null;
    }

    public static boolean setsLight(Command command) {
        return command.on() != null || command.toggle() || setsLevel(command);
    }

    public static boolean setsLevel(Command command) {
        return command.brightness() != null || command.step() != null || command.pwm() != null || command.dc() != null;
    }

    /** Whether the light that the command leaves, or holds, depends on the level that it finds. */
    public static boolean buildsOnLight(Command command) {
        boolean switches = command.on() != null || command.toggle() || command.brightness() != null;
        return command.step() != null || (!switches && (setsLevel(command) || command.holdFor() != null));
    }

    /** The command must have passed {@link CommandRules}. */
    public Scene next(Scene before, Command command, long now) throws CommandRefusal {
        Scene scene = withChannels(before.settled(now), command, now);
        if (setsLight(command)) {
            Command absolute = absolute(scene, command, now);
            boolean staysOff = command.step() != null && !scene.on() && !Boolean.TRUE.equals(absolute.on());
            // A fade into the dark goes on.
            scene = staysOff ? scene.withLevel(level(scene.level(), absolute)) : withLight(scene, absolute, now);
        }
        return command.action() == Command.Action.IDENTIFY
                ? scene.moving(new Motion.Blink(blinkLevel(scene.level()), now))
                : scene;
    }

    /** The command with its toggle as a state, and its step as a brightness. */
    private static Command absolute(Scene scene, Command command, long now) {
        Command.Builder absolute = command.toBuilder();
        Double step = command.step();
        if (step != null) {
            double present = scene.on() && scene.motion() instanceof Motion.Fade fade
                    ? Math.max(1, Math.round(fade.brightness(now) * 100)) / 100.0
                    : scene.level().brightness();
            double sum =
                    BigDecimal.valueOf(present).add(BigDecimal.valueOf(step)).doubleValue();
            absolute.brightness(Math.min(100, Math.max(step > 0 ? present : Math.min(present, MIN_STEP_PERCENT), sum)));
            absolute.on(Objects.requireNonNullElse(command.on(), scene.isLit()));
        }
        return (command.toggle() ? absolute.on(!scene.isLit()) : absolute).build();
    }

    /** The scene with the channels or the sequence that the command gives, if any. */
    public Scene withChannels(Scene scene, Command command, long now) throws CommandRefusal {
        Command.Selection selection = command.channels();
        Command.Sequence sequence = command.sequence();
        if (sequence == null) {
            return selection == null
                    ? scene
                    : new Scene(scene.on(), scene.level(), setup.layout().resolve(selection), null, scene.motion());
        }
        List<Channels> steps = new ArrayList<>();
        for (Command.Selection step : sequence.steps()) {
            steps.add(setup.layout().resolve(step));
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
        return CommandRules.fades(command)
                ? after.fadingFrom(before, now, CommandRules.fadeNanos(command), setup.dimmer())
                : after;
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

    private DimmingLevel blinkLevel(DimmingLevel level) {
        return setup.dimmer()
                .level(
                        setup.dimmer().canDim() ? Math.max(MIN_BLINK_PERCENT, level.brightness()) : level.brightness(),
                        level);
    }
}
