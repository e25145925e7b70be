package io.backlight.cli.update;

import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.update.GatewayOutcome.Verdict;
import io.backlight.fleet.JsonValue;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Takes a gateway through an install or a revert, to the end of its trial. Thread-safe.
 *
 * @param timeout for one answer
 * @param patience how long a gateway that has answered may be away, beside the time of its trial
 * @param progress is given lines for people
 */
public record GatewayUpdates(UpdateLink link, Duration timeout, Duration patience, Consumer<String> progress) {
    /** A power cut can spoil what a gateway has received, or make it forget that it was told to install. */
    private static final int MAX_SENDINGS = 3;

    public GatewayOutcome install(String gateway, PackageFile file) throws InterruptedException {
        return converse(gateway, (dialogue, before) -> {
            if (runs(before, file)) {
                return new GatewayOutcome(gateway, Verdict.UNCHANGED, "it runs this package already", before);
            }
            for (int sending = 1; ; sending++) {
                new PieceSender(dialogue, file, line -> progress.accept(gateway + ": " + line)).send();
                String attempt = UUID.randomUUID().toString();
                JsonValue reply =
                        dialogue.ask(Map.of("action", "install", "sha256", file.sha256(), "attempt", attempt));
                if (sending == MAX_SENDINGS || !GatewayDialogue.errorCode(reply).equals("not-received")) {
                    JsonValue status = awaitResult(gateway, dialogue, attempt, reply);
                    if (sending == MAX_SENDINGS || !status.get("result").text().equals("unknown")) {
                        return outcome(gateway, status, "installed", runs(status, file));
                    }
                }
            }
        });
    }

    /** Given a package, it leaves a gateway alone that runs another. */
    public GatewayOutcome revert(String gateway, Optional<PackageFile> from) throws InterruptedException {
        return converse(gateway, (dialogue, before) -> {
            if (from.isPresent() && !runs(before, from.get())) {
                return new GatewayOutcome(gateway, Verdict.UNCHANGED, "it does not run that package", before);
            }
            String attempt = UUID.randomUUID().toString();
            JsonValue reply = dialogue.ask(Map.of("action", "revert", "attempt", attempt));
            return outcome(gateway, awaitResult(gateway, dialogue, attempt, reply), "reverted", true);
        });
    }

    /** Only asks what it runs. */
    public GatewayOutcome skip(String gateway) throws InterruptedException {
        return new GatewayOutcome(gateway, Verdict.SKIPPED, "", statusIfAny(gateway));
    }

    private interface Conversation {
        GatewayOutcome hold(GatewayDialogue dialogue, JsonValue before) throws VerbFailure, InterruptedException;
    }

    private GatewayOutcome converse(String gateway, Conversation conversation) throws InterruptedException {
        GatewayDialogue dialogue = new GatewayDialogue(link, gateway, timeout, patience);
        try {
            JsonValue status = dialogue.greet();
            // What it runs is open while an earlier caller's update is on trial.
            for (long since = link.nanoTime(); status.get("busy").isTrue(); ) {
                dialogue.pauseOrGiveUp(since, "another update was under way");
                status = dialogue.status(Map.of("action", "status"));
            }
            return conversation.hold(dialogue, status);
        } catch (VerbFailure failure) {
            String why = String.valueOf(failure.getMessage());
            return failure.status() == VerbFailure.REFUSED
                    ? new GatewayOutcome(gateway, Verdict.REFUSED, why, statusIfAny(gateway))
                    : new GatewayOutcome(gateway, Verdict.NO_ANSWER, why, JsonValue.MISSING);
        }
    }

    private JsonValue statusIfAny(String gateway) throws InterruptedException {
        try {
            return new GatewayDialogue(link, gateway, timeout, patience).greet();
        } catch (VerbFailure unknown) {
            return JsonValue.MISSING;
        }
    }

    private JsonValue awaitResult(String gateway, GatewayDialogue dialogue, String attempt, JsonValue reply)
            throws VerbFailure, InterruptedException {
        JsonValue status = GatewayDialogue.accepted(reply);
        progress.accept(gateway + ": on trial");
        for (long since = link.nanoTime(); status.get("result").text().equals("trial"); ) {
            dialogue.pauseOrGiveUp(since, "its trial had no result");
            status = dialogue.status(Map.of("action", "status", "attempt", attempt));
        }
        return status;
    }

    private static GatewayOutcome outcome(String gateway, JsonValue status, String success, boolean runsWhatItShould) {
        String result = status.get("result").text();
        if (result.equals(success) && runsWhatItShould) {
            return new GatewayOutcome(
                    gateway, success.equals("installed") ? Verdict.INSTALLED : Verdict.REVERTED, "", status);
        }
        String detail = status.get("detail").text();
        return switch (result) {
            case "refused" -> new GatewayOutcome(gateway, Verdict.REFUSED, detail, status);
            case "undone" -> new GatewayOutcome(gateway, Verdict.UNDONE, detail, status);
            case "installed" ->
                new GatewayOutcome(gateway, Verdict.UNDONE, "it was installed, but no longer runs", status);
            default ->
                new GatewayOutcome(
                        gateway, Verdict.NO_ANSWER, "it has forgotten the request, as in a restart; try again", status);
        };
    }

    private static boolean runs(JsonValue status, PackageFile file) {
        return status.get("update").get("sha256").text().equals(file.sha256());
    }
}
