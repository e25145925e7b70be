package io.backlight.cli.update;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Delivery;
import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.JsonValue;
import java.util.Map;
import java.util.function.Consumer;

/** Gets a package to one gateway. The gateway says how much it has, and that is where the next piece starts. */
final class PieceSender {
    /** In Base64 this is under the 128 KiB of AWS IoT Core. */
    static final int MAX_PIECE_BYTES = 64 << 10;

    private static final int MIN_PIECE_BYTES = 128;
    private static final int PROGRESS_STEP_PERCENT = 20;

    private final GatewayDialogue gateway;
    private final PackageFile file;
    private final Consumer<String> progress;
    private int pieceBytes = MAX_PIECE_BYTES;
    private int shownStep;

    PieceSender(GatewayDialogue gateway, PackageFile file, Consumer<String> progress) {
        this.gateway = gateway;
        this.file = file;
        this.progress = progress;
    }

    void send() throws VerbFailure, InterruptedException {
        int offset = offer();
        int furthest = offset;
        int failures = 0;
        long advancedNanos = gateway.nanoTime();
        while (offset < file.size()) {
            UpdateLink.Exchange exchange = gateway.askOnce(Map.of(
                    "action",
                    "piece",
                    "sha256",
                    file.sha256(),
                    "offset",
                    offset,
                    "data",
                    file.base64(offset, pieceBytes)));
            JsonValue reply = exchange.reply();
            if (exchange.delivery() == Delivery.TOO_LARGE) {
                if (!shrink()) {
                    throw new VerbFailure(
                            VerbFailure.REFUSED,
                            "the broker's packet limit is too small for an update; raise it to 1 KiB");
                }
                continue;
            } else if (reply.isPresent() && !GatewayDialogue.errorCode(reply).equals("busy")) {
                offset = received(reply);
            } else {
                offset = offer();
                // Small requests pass and pieces do not: a limit that the broker did not announce, or a slow link.
                if (offset <= furthest && ++failures > 1) {
                    shrink();
                }
            }
            if (offset > furthest) {
                furthest = offset;
                failures = 0;
                advancedNanos = gateway.nanoTime();
                show(offset);
            } else {
                gateway.pauseOrGiveUp(advancedNanos, "no piece arrived");
            }
        }
    }

    private int offer() throws VerbFailure, InterruptedException {
        int offset = received(gateway.ask(Map.of("action", "offer", "sha256", file.sha256(), "size", file.size())));
        if (offset > 0) {
            progress.accept("resuming at " + percent(offset) + "%");
        }
        return offset;
    }

    private int received(JsonValue reply) throws VerbFailure {
        long bytes =
                GatewayDialogue.accepted(reply).get("received").wholeNumber().orElse(-1);
        if (bytes < 0 || bytes > file.size()) {
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    "it says that it has " + Text.quote(reply.get("received").text()) + " of " + file.size()
                            + " bytes");
        }
        return (int) bytes;
    }

    private boolean shrink() {
        int before = pieceBytes;
        pieceBytes = Math.max(MIN_PIECE_BYTES, Math.min(pieceBytes, file.size()) / 2);
        return pieceBytes < before;
    }

    private void show(int offset) {
        if (percent(offset) / PROGRESS_STEP_PERCENT > shownStep) {
            shownStep = percent(offset) / PROGRESS_STEP_PERCENT;
            progress.accept("sent " + percent(offset) + "% (" + offset + " of " + file.size() + " bytes)");
        }
    }

    private int percent(int offset) {
        return (int) (100L * offset / file.size());
    }
}
