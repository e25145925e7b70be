package io.backlight.display.internal.arbiter;

import io.backlight.api.automation.Demand;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.display.Command;
import io.backlight.api.display.Control;
import io.backlight.display.internal.command.CommandInterpreter;
import io.backlight.display.internal.command.CommandQueue;
import io.backlight.display.internal.command.CommandRules;
import io.backlight.display.internal.model.AutomationLink;
import io.backlight.display.internal.model.CommandRefusal;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Hold;
import io.backlight.display.internal.model.ManualStart;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import io.backlight.display.internal.model.SourcePair;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Decides what a display shows after a command, and as time passes, at one moment. */
public record Arbiter(DisplaySetup setup, Situation situation) {
    /** How soon a jump of the wall clock is noticed by what depends on it. */
    private static final Duration CLOCK_CHECK = Duration.ofSeconds(10);

    /** The state once all that is due has ended, and automation has had its say. */
    public ControlState review(ControlState before) {
        ControlState state =
                before.withScene(before.scene().settled(now())).withAutomation(linked(before.automation()));
        Hold hold = state.hold();
        if (hold != null) {
            state = state.withHold(hold.synchronised(now(), situation.wall()));
        }
        boolean awaited = awaitsAutomation(state);
        if (state.keptDark() && (!awaited || isHeld(state) || state.failSafe())) {
            state = state.withKeptDark(false);
        }
        if (awaited || state.scene().motion() instanceof Motion.Blink) {
            return state;
        }
        if (!isHeld(state)) {
            state = released(state);
        }
        if (state.automation() != null && (situation.brokerConnected() || setup.fallback() == null)) {
            state = state.withFailSafe(false);
        }
        Demand demand = demandOn(state);
        return demand != null && state.followsAutomation()
                ? new DemandFollower(setup.dimmer(), now()).follow(state, demand)
                : state;
    }

    /** How many nanoseconds until a reviewed state may change by itself; empty if only news can change it. */
    public OptionalLong untilReview(ControlState state) {
        long wait = Long.MAX_VALUE;
        AutomationLink link = state.automation();
        Hold hold = state.hold();
        if (hold != null || (link != null && link.manual() != null)) {
            wait = CLOCK_CHECK.toNanos();
        }
        if (hold != null && isHeld(state)) {
            wait = Math.min(wait, hold.remaining(now()));
        }
        if (link != null) {
            wait = Math.min(wait, link.sources().untilOneHasGone(now()));
        }
        if (state.scene().motion() instanceof Motion.Blink blink) {
            wait = Math.min(wait, blink.remaining(now()));
        }
        return wait == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(wait);
    }

    /** The state after one command, given a reviewed one. */
    ControlState next(ControlState before, CommandQueue.Entry entry) throws CommandRefusal {
        Command command = entry.command();
        new CommandRules(setup).check(command);
        if (command.action() == Command.Action.AUTO) {
            return handedBack(before, command);
        }
        if (before.keptDark() && CommandInterpreter.buildsOnLight(command)) {
            throw CommandRefusal.unavailable("the display is dark until its schedule or sensor has given a level;"
                    + " send the command again in a few seconds, or give a brightness");
        }
        boolean setsLight = CommandInterpreter.setsLight(command);
        CommandInterpreter interpreter = new CommandInterpreter(setup);
        Duration length = command.holdFor();
        Hold hold = before.hold();
        if (length != null) {
            Scene beneath = hold == null ? withoutBlink(before.scene()) : hold.beneath();
            return overridden(before, interpreter.next(before.shown(), command, now()))
                    .withHold(Hold.begun(beneath, length, entry.submitted(), now(), situation.wall()));
        }
        if (!setsLight) {
            ControlState after = before.withScene(interpreter.next(before.scene(), command, now()));
            return hold == null
                    ? after
                    : after.withHold(hold.over(interpreter.withChannels(hold.beneath(), command, now())));
        }
        Scene from = hold == null ? before.shown() : before.shown().withChannelsOf(hold.beneath());
        Scene scene = interpreter.next(from, command, now());
        if (hold != null && !scene.on() && scene.level().equals(from.level())) {
            // The next ON must not bring back a level that was only meant for a while.
            scene = scene.withLevel(hold.beneath().level());
        }
        boolean failSafe = entry.origin() == CommandQueue.Origin.FAIL_SAFE;
        return manualSince(
                overridden(before, scene).withHold(null).withFailSafe(failSafe), failSafe ? null : situation.wall());
    }

    private ControlState handedBack(ControlState before, Command command) {
        ControlState state = manualSince(released(before), null).withFailSafe(false);
        state = review(state.withScene(withoutBlink(state.scene())));
        if (!CommandRules.fades(command) || state.scene().motion() != null) {
            return state;
        }
        return state.withScene(
                state.scene().fadingFrom(before.shown(), now(), CommandRules.fadeNanos(command), setup.dimmer()));
    }

    /** Notes who covers the display, and ends a manual level that a later rule has overtaken. */
    private @Nullable AutomationLink linked(@Nullable AutomationLink link) {
        Offer offer = situation.offer();
        SourcePair sources = link == null ? offer.sources() : link.sources().meeting(offer.sources(), now());
        Demand demand = offer.demandOn(sources);
        if (demand == null) {
            // A manual level is still one if its source returns, however late.
            return link == null || (sources.haveGone() && link.manual() == null) ? null : link.withSources(sources);
        }
        Control source = demand.control() == LevelSource.Kind.SCHEDULE ? Control.SCHEDULE : Control.AMBIENT;
        if (link == null || (link.sources().haveGone() && !link.sources().sharesANameWith(offer.sources()))) {
            return new AutomationLink(source, offer.sources(), null, demand.nextRule(), null, null);
        }
        ManualStart manual = link.manual();
        return new AutomationLink(
                source,
                sources,
                manual == null ? null : manual.reviewed(situation.wall(), demand.ruleSince()),
                demand.nextRule(),
                link.followed(),
                link.darkUnder());
    }

    private @Nullable Demand demandOn(ControlState state) {
        AutomationLink link = state.automation();
        return link == null ? null : situation.offer().demandOn(link.sources());
    }

    private boolean awaitsAutomation(ControlState state) {
        AutomationLink link = state.automation();
        Demand demand = demandOn(state);
        return link != null
                && !link.sources().haveGone()
                && (demand == null || demand.light() == Demand.NoLevel.PENDING);
    }

    private boolean isHeld(ControlState state) {
        Hold hold = state.hold();
        return hold != null && hold.remaining(now()) > 0;
    }

    private ControlState released(ControlState state) {
        Hold hold = state.hold();
        return hold == null
                ? state
                : state.withScene(hold.beneath().settled(now())).withHold(null);
    }

    private static ControlState overridden(ControlState state, Scene scene) {
        AutomationLink link = state.automation();
        return state.withScene(scene).withKeptDark(false).withAutomation(link == null ? null : link.withFollowed(null));
    }

    private static ControlState manualSince(ControlState state, @Nullable Instant since) {
        AutomationLink link = state.automation();
        return link == null ? state : state.withAutomation(link.withManualSince(since));
    }

    private static Scene withoutBlink(Scene scene) {
        return scene.motion() instanceof Motion.Blink ? scene.moving(null) : scene;
    }

    private long now() {
        return situation.now();
    }
}
