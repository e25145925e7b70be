package io.backlight.cli.update;

import io.backlight.api.mqtt.Delivery;
import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.JsonValue;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Requests to one gateway, each repeated until it is answered or the gateway has been away for too long. */
final class GatewayDialogue {
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(500);

    /** A request that meets a bundle being swapped is lost, so the first wait for a status is short. */
    private static final Duration FIRST_STATUS_WAIT = Duration.ofSeconds(2);

    private final UpdateLink link;
    private final String gateway;
    private final Duration timeout;
    private final Duration patience;
    private Duration allowedAbsence;

    /** Until the gateway has answered once, no request is begun after the timeout. */
    GatewayDialogue(UpdateLink link, String gateway, Duration timeout, Duration patience) {
        this.link = link;
        this.gateway = gateway;
        this.timeout = timeout;
        this.patience = patience;
        allowedAbsence = timeout;
    }

    /** The first request. A short try, in case one is lost, comes before one with all of the timeout, for a slow gateway. */
    JsonValue greet() throws VerbFailure, InterruptedException {
        try {
            // The wait is also the request's expiry, which is in whole seconds.
            Duration shortTry = Duration.ofSeconds(Math.max(1, timeout.toSeconds() / 4));
            JsonValue status = accepted(ask(Map.of("action", "status"), shortTry, true));
            // A package that breaks the link is silent for all of its trial.
            allowedAbsence = patience.plusSeconds(
                    status.get("trialSeconds").wholeNumber().orElse(0));
            return status;
        } catch (VerbFailure e) {
            throw e.status() == VerbFailure.REFUSED
                    ? e
                    : new VerbFailure(
                            e.status(), e.getMessage() + "; check that it is online, and has remote.admin = true");
        }
    }

    JsonValue status(Map<String, ?> request) throws VerbFailure, InterruptedException {
        return accepted(ask(request, Collections.min(List.of(timeout, FIRST_STATUS_WAIT)), false));
    }

    /** The reply, be that a refusal other than {@code busy}. */
    JsonValue ask(Map<String, ?> request) throws VerbFailure, InterruptedException {
        return ask(request, timeout, false);
    }

    UpdateLink.Exchange askOnce(Map<String, ?> request) throws InterruptedException {
        return link.ask(gateway, request, timeout);
    }

    /** Waits a moment, unless it has been too long since that time. */
    void pauseOrGiveUp(long sinceNanos, String trouble) throws VerbFailure, InterruptedException {
        if (link.nanoTime() - sinceNanos >= allowedAbsence.toNanos()) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, trouble + " for " + allowedAbsence.toSeconds() + " s");
        }
        link.pause(BETWEEN_TRIES);
    }

    long nanoTime() {
        return link.nanoTime();
    }

    static String errorCode(JsonValue reply) {
        return reply.get("error").get("code").text();
    }

    static JsonValue accepted(JsonValue reply) throws VerbFailure {
        if (!reply.get("ok").isTrue()) {
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    errorCode(reply) + ": " + reply.get("error").get("message").text());
        }
        return reply;
    }

    private JsonValue ask(Map<String, ?> request, Duration firstWait, boolean first)
            throws VerbFailure, InterruptedException {
        long since = link.nanoTime();
        for (Duration wait = firstWait;
                ;
                wait = first ? timeout : Collections.min(List.of(timeout, wait.multipliedBy(2)))) {
            UpdateLink.Exchange exchange = link.ask(gateway, request, wait);
            if (exchange.reply().isPresent() && !errorCode(exchange.reply()).equals("busy")) {
                return exchange.reply();
            } else if (exchange.delivery() == Delivery.TOO_LARGE
                    || (first && exchange.delivery() == Delivery.REFUSED)) {
                // Later on, a refusal is more likely a quota than a lack of rights.
                throw new VerbFailure(
                        VerbFailure.REFUSED, exchange.trouble() + "; check this user's rights, and its limits");
            }
            pauseOrGiveUp(since, exchange.reply().isPresent() ? "the gateway was busy" : exchange.trouble());
        }
    }
}
