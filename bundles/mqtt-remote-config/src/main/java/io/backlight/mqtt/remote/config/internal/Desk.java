package io.backlight.mqtt.remote.config.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.remote.config.internal.Refusal.Code;
import io.backlight.support.config.ConfigJson;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Carries out the requests, one at a time. Called on the lane, which it holds while it waits for the disk. */
final class Desk {
    private static final Log LOG = Log.of(Desk.class);
    private static final int REPLY_WAIT_SECONDS = 5;

    enum Verb {
        GET,
        SET,
        ROLLBACK
    }

    private final Store store;
    private final Snapshots snapshots;
    private final Watchdog watchdog;
    private final InstantSource clock;

    Desk(Store store, Snapshots snapshots, Watchdog watchdog, InstantSource clock) {
        this.store = store;
        this.snapshots = snapshots;
        this.watchdog = watchdog;
        this.clock = clock;
    }

    private record Call(
            Bridge bridge, Received message, @Nullable Object id) {
        CompletionStage<Delivery> answer(Map<String, ?> body) {
            return Replies.answer(bridge, message, id, body);
        }
    }

    void serve(Bridge bridge, Verb verb, Received message) {
        Call call = new Call(bridge, message, null);
        try {
            Request request = Request.parse(message.payload());
            call = new Call(bridge, message, request.id());
            switch (verb) {
                case GET -> get(call, request);
                case SET -> carryOut(call, edits(request));
                case ROLLBACK -> carryOut(call, rollback(request));
            }
        } catch (Refusal refusal) {
            call.answer(refusal.toJson());
        } catch (IOException e) {
            call.answer(Store.cannotStore(e).toJson());
        }
    }

    private void get(Call call, Request request) throws Refusal, IOException {
        request.allowOnly("prefix");
        String prefix = request.prefix();
        Predicate<ConfigId> wanted = id -> Policy.isOurs(id) && id.toString().startsWith(prefix);
        List<ConfigEntry> configs = store.inForce().values().stream()
                .filter(entry -> wanted.test(entry.id()))
                .map(Policy::shown)
                .toList();
        List<?> kept = snapshots.numbers().stream()
                .flatMap(number -> snapshots.read(number).stream())
                .map(each ->
                        new TreeMap<>(Map.of("snapshot", each.number(), "time", each.time(), "before", each.before())))
                .toList();
        List<ConfigId> overridden =
                store.configurations().overridden().stream().filter(wanted).toList();
        call.answer(Map.of("configs", ConfigJson.encode(configs), "overridden", overridden, "snapshots", kept))
                .thenAccept(delivery -> {
                    if (delivery == Delivery.TOO_LARGE) {
                        String why = "the reply is larger than the broker takes; ask for a part with \"prefix\"";
                        call.answer(new Refusal(Code.TOO_LARGE, why).toJson());
                    }
                });
    }

    private Change edits(Request request) throws Refusal {
        request.allowOnly("set", "delete");
        if (request.fields().isEmpty()) {
            throw Request.invalid("the request has neither set nor delete; give one or both");
        }
        return Change.ofEdits(store.inForce(), request.edits(), request.deletions());
    }

    private Change rollback(Request request) throws Refusal, IOException {
        request.allowOnly("snapshot");
        List<Long> numbers = snapshots.numbers();
        long number = request.snapshot().orElse(numbers.isEmpty() ? 0 : numbers.get(numbers.size() - 1));
        Snapshots.Snapshot snapshot = snapshots
                .read(number)
                .orElseThrow(() -> Request.invalid(
                        numbers.isEmpty()
                                ? "there is no snapshot yet; one is taken before each remote change"
                                : "snapshot " + number + " is not kept; those kept are " + numbers));
        return Change.ofRollback(
                store.inForce(), snapshot.configs(), store.configurations().overridden());
    }

    private void carryOut(Call call, Change change) throws Refusal, IOException {
        if (watchdog.isWatching()) {
            throw new Refusal(Code.BUSY, "the last change is still on trial; try again once it is kept or undone");
        }
        if (change.ids().isEmpty()) {
            call.answer(Map.of("changed", List.of()));
            return;
        }
        store.check(change);
        long snapshot =
                snapshots.add(clock.instant(), change.summary(), store.inForce().values());
        Map<String, Object> body = new HashMap<>(Map.of("changed", change.ids(), "snapshot", snapshot));
        Optional<Trial> trial = Trial.of(call.id(), change, call.bridge().name(), watchdog.limit());
        try {
            if (trial.isPresent()) {
                // The change may end this link, so the answer has to leave first.
                watchdog.begin(trial.get());
                body.put("undoAfterSeconds", trial.get().limit().toSeconds());
                awaitBriefly(call.answer(body));
            }
            store.apply(change);
        } catch (Refusal | IOException e) {
            watchdog.end();
            snapshots.remove(snapshot);
            throw e;
        }
        LOG.info("Remote change through " + call.bridge().name() + ": " + change.summary());
        snapshots.prune();
        if (trial.isEmpty()) {
            call.answer(body);
        }
    }

    private static void awaitBriefly(CompletionStage<Delivery> reply) {
        try {
            reply.toCompletableFuture().get(REPLY_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("The broker has not taken the reply to a remote change, which goes ahead all the same");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
