package io.backlight.display.internal.command;

import io.backlight.api.display.Command;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.display.internal.model.CommandRefusal;
import io.backlight.display.internal.model.Scene;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A batch of commands worked into one scene. Those that are refused on the way are answered at once. */
public final class CommandBatch {
    private final List<CommandQueue.Entry> accepted = new ArrayList<>();
    private Scene scene;
    private Command.@Nullable Action action;

    /** Where in {@link #accepted} the last command stands that does more than ask; negative if none does. */
    private int winner = -1;

    public CommandBatch(CommandQueue.Taken batch, Scene before, CommandInterpreter interpreter, long now) {
        scene = before;
        for (CommandQueue.Entry entry : batch.entries) {
            Command command = entry.command();
            Duration life = command.expiresIn();
            if (life != null && Duration.ofNanos(now - entry.submitted()).compareTo(life) > 0) {
                entry.answer()
                        .complete(new Outcome.Refused(
                                Outcome.Code.UNAVAILABLE, "the command expired before the bus was free"));
                continue;
            }
            try {
                scene = interpreter.next(scene, command, now);
                winner = CommandInterpreter.onlyAsks(command) ? winner : accepted.size();
                action = command.action();
                accepted.add(entry);
            } catch (CommandRefusal refusal) {
                entry.answer().complete(refusal.outcome());
            }
        }
    }

    public Scene scene() {
        return scene;
    }

    public Command.@Nullable Action action() {
        return action;
    }

    public boolean onlyAsks() {
        return winner < 0;
    }

    public void answer(DisplayState state) {
        for (int i = 0; i < accepted.size(); i++) {
            CommandQueue.Entry entry = accepted.get(i);
            entry.answer()
                    .complete(new Outcome.Done(state, i < winner && !CommandInterpreter.onlyAsks(entry.command())));
        }
    }
}
