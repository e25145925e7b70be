package io.backlight.display.internal.arbiter;

import io.backlight.api.display.Command;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.display.internal.command.CommandInterpreter;
import io.backlight.display.internal.command.CommandQueue;
import io.backlight.display.internal.model.CommandRefusal;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Commands worked into one result. Those that are refused on the way are answered at once. */
public final class CommandBatch {
    private final List<CommandQueue.Entry> accepted = new ArrayList<>();
    private ControlState result;
    private boolean clears;
    private boolean retries;

    /** Where in {@link #accepted} the last command stands that does more than ask; negative if none does. */
    private int winner = -1;

    public CommandBatch(List<CommandQueue.Entry> entries, ControlState before, Arbiter arbiter) {
        long now = arbiter.situation().now();
        result = arbiter.review(before);
        for (CommandQueue.Entry entry : entries) {
            Duration life = entry.command().expiresIn();
            if (life != null && Duration.ofNanos(now - entry.submitted()).compareTo(life) > 0) {
                entry.answer()
                        .complete(new Outcome.Refused(
                                Outcome.Code.UNAVAILABLE, "the command expired before the bus was free"));
            } else if (!entry.answer().isDone()) {
                fold(entry, arbiter);
            }
        }
        result = arbiter.review(result);
        boolean backlog = accepted.stream().anyMatch(entry -> entry.origin() == CommandQueue.Origin.BACKLOG);
        Scene scene = result.scene();
        if (backlog
                && scene.motion() instanceof Motion.Fade fade
                && fade.start() == now
                && !result.followsAutomation()) {
            // The panel never showed the levels in between, so the last fade starts from what it does show.
            result = result.withScene(scene.fadingFrom(
                    before.shown(), now, fade.duration(), arbiter.setup().dimmer()));
        }
    }

    public ControlState result() {
        return result;
    }

    public boolean clears() {
        return clears;
    }

    public boolean retries() {
        return retries;
    }

    public boolean onlyAsks() {
        return winner < 0;
    }

    /** Equal outcomes are one object, so that a burst's replies can be one too. */
    public void answer(DisplayState state) {
        Outcome done = new Outcome.Done(state, false);
        Outcome superseded = new Outcome.Done(state, true);
        for (int i = 0; i < accepted.size(); i++) {
            CommandQueue.Entry entry = accepted.get(i);
            entry.answer().complete(i < winner && !CommandInterpreter.onlyAsks(entry.command()) ? superseded : done);
        }
    }

    private void fold(CommandQueue.Entry entry, Arbiter arbiter) {
        Command command = entry.command();
        try {
            result = arbiter.next(result, entry);
            winner = CommandInterpreter.onlyAsks(command) ? winner : accepted.size();
            clears |= command.action() == Command.Action.CLEAR;
            retries |= command.action() == Command.Action.RETRY;
            accepted.add(entry);
        } catch (CommandRefusal refusal) {
            entry.answer().complete(refusal.outcome());
        }
    }
}
