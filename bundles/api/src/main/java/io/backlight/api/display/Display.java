package io.backlight.api.display;

import io.backlight.api.fault.Probe;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Service: one configured display, registered whether or not its chip answers. It also goes away while its bundle is
 * being replaced; only the deletion of its configuration, of factory {@link #PID}, means that it is gone for good.
 *
 * <p>All methods are thread-safe and return at once.
 */
@ProviderType
public interface Display {
    /** The factory PID of displays' configurations. */
    String PID = "backlight.display";

    /** The group that every display is in. */
    String ALL = "all";

    String name();

    DisplayInfo info();

    /** What the display shows, or last showed; empty until its chip has been tried for the first time. */
    Optional<DisplayState> state();

    /**
     * Carries out a command whole or not at all, in the order of submission.
     *
     * @return a stage that always completes normally, within seconds even on a hung bus. It may complete on the bus's
     *     thread, so what depends on it must not block.
     */
    CompletionStage<Outcome> submit(Command command);

    /**
     * Carries out commands that have waited, as at a broker, so that only their end result reaches the chip. Each is
     * judged by itself, and in order.
     *
     * @return the outcomes in the order of the commands; the stage completes as that of {@link #submit} does
     */
    default CompletionStage<List<Outcome>> submitAll(List<Command> commands) {
        List<CompletableFuture<Outcome>> outcomes = commands.stream()
                .map(command -> submit(command).toCompletableFuture())
                .toList();
        return CompletableFuture.allOf(outcomes.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> outcomes.stream().map(CompletableFuture::join).toList());
    }

    /** The side of the display that faces the fault monitor. */
    Probe probe();

    /**
     * Reads the chip's registers, writing nothing.
     *
     * @return one line of text for each register, decoded by field; or failure with the reason
     */
    CompletionStage<List<String>> dumpRegisters();
}
