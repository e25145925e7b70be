package io.backlight.mqtt.remote.config.internal;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.remote.config.internal.change.BlockingConfigurations;
import io.backlight.mqtt.remote.config.internal.change.ConfigChange;
import io.backlight.mqtt.remote.config.internal.change.RemotePolicy;
import io.backlight.mqtt.remote.config.internal.change.SnapshotStore;
import io.backlight.mqtt.remote.config.internal.protocol.ConfigReplies;
import io.backlight.mqtt.remote.config.internal.protocol.ConfigRequest;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException.Code;
import io.backlight.mqtt.remote.config.internal.trial.LinkTrial;
import io.backlight.mqtt.remote.config.internal.trial.TrialSupervisor;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out the requests, one at a time. Called on the lane, which it holds while it waits for the disk. */
final class ConfigRequestHandler {
    private static final Log LOG = Log.of(ConfigRequestHandler.class);
    private static final int REPLY_WAIT_SECONDS = 5;

    enum Verb {
        GET,
        SET,
        ROLLBACK
    }

    private final BlockingConfigurations store;
    private final SnapshotStore snapshots;
    private final TrialSupervisor supervisor;
    private final InstantSource clock;

    ConfigRequestHandler(
            BlockingConfigurations store, SnapshotStore snapshots, TrialSupervisor supervisor, InstantSource clock) {
        this.store = store;
        this.snapshots = snapshots;
        this.supervisor = supervisor;
        this.clock = clock;
    }

    private record Call(
            Bridge bridge, Received message, @Nullable Object id) {
        CompletionStage<Delivery> answer(Map<String, ?> body) {
            return ConfigReplies.answer(bridge, message, id, body);
        }
    }

    void serve(Bridge bridge, Verb verb, Received message) {
        Call call = new Call(bridge, message, null);
        try {
            ConfigRequest request = ConfigRequest.parse(message.payload());
            call = new Call(bridge, message, request.id());
            LOG.debug(() -> "Request " + Text.keyword(verb) + " through " + bridge.name());
            switch (verb) {
                case GET -> get(call, request);
                case SET -> carryOut(call, edits(request), false);
                case ROLLBACK -> carryOut(call, rollback(request), true);
            }
        } catch (RemoteConfigException refusal) {
            call.answer(refusal.toJson());
        } catch (IOException e) {
            call.answer(BlockingConfigurations.cannotStore(e).toJson());
        }
    }

    private void get(Call call, ConfigRequest request) throws RemoteConfigException, IOException {
        request.allowOnly("prefix");
        String prefix = request.prefix();
        Predicate<ConfigId> wanted =
                id -> RemotePolicy.isOurs(id) && id.toString().startsWith(prefix);
        Map<ConfigId, ConfigEntry> external = store.configurations().external();
        Map<ConfigId, ConfigEntry> running = new TreeMap<>(store.inForce());
        running.putAll(external);
        List<ConfigEntry> configs = running.values().stream()
                .filter(entry -> wanted.test(entry.id()))
                .map(RemotePolicy::shown)
                .toList();
        List<?> kept = snapshots.numbers().stream()
                .flatMap(number -> snapshots.read(number).stream())
                .map(each ->
                        new TreeMap<>(Map.of("snapshot", each.number(), "time", each.time(), "before", each.before())))
                .toList();
        List<ConfigId> overridden =
                store.configurations().overridden().stream().filter(wanted).toList();
        Map<String, Object> body = new HashMap<>(
                Map.of("configs", ConfigJson.encode(configs), "overridden", overridden, "snapshots", kept));
        if (external.keySet().stream().anyMatch(wanted)) {
            body.put("external", external.keySet().stream().filter(wanted).toList());
        }
        call.answer(body).thenAccept(delivery -> {
            if (delivery == Delivery.TOO_LARGE) {
                String why = "the reply is larger than the broker takes; ask for a part with \"prefix\"";
                call.answer(new RemoteConfigException(Code.TOO_LARGE, why).toJson());
            }
        });
    }

    private ConfigChange edits(ConfigRequest request) throws RemoteConfigException {
        request.allowOnly("set", "delete");
        if (request.fields().isEmpty()) {
            throw ConfigRequest.invalid("the request has neither set nor delete; give one or both");
        }
        RemoteConfigException.ifAny(
                Code.FORBIDDEN,
                Stream.concat(request.edits().keySet().stream(), request.deletions().stream())
                        .filter(store.configurations().external()::containsKey)
                        .map(id -> new Problem(
                                id.fileName(), "", "belongs to the container; change it in Kura's or Karaf's own way"))
                        .toList());
        return ConfigChange.ofEdits(store.inForce(), request.edits(), request.deletions());
    }

    private ConfigChange rollback(ConfigRequest request) throws RemoteConfigException, IOException {
        request.allowOnly("snapshot");
        List<Long> numbers = snapshots.numbers();
        long number = request.snapshot().orElse(numbers.isEmpty() ? 0 : numbers.get(numbers.size() - 1));
        SnapshotStore.Snapshot snapshot = snapshots
                .read(number)
                .orElseThrow(() -> ConfigRequest.invalid(
                        numbers.isEmpty()
                                ? "there is no snapshot yet; one is taken before each remote change"
                                : "snapshot " + number + " is not kept; those kept are " + numbers));
        return ConfigChange.ofRollback(
                store.inForce(), snapshot.configs(), store.configurations().overridden());
    }

    /** A step {@code back} leads to configurations that ran together, so it is not validated. */
    private void carryOut(Call call, ConfigChange change, boolean back) throws RemoteConfigException, IOException {
        if (supervisor.isWatching()) {
            throw new RemoteConfigException(
                    Code.BUSY, "the last change is still on trial; try again once it is kept or undone");
        }
        if (change.ids().isEmpty()) {
            call.answer(Map.of("changed", List.of()));
            return;
        }
        change.requireRemoteConfigOf(call.bridge().name());
        if (!back) {
            store.check(change);
        }
        long snapshot =
                snapshots.add(clock.instant(), change.summary(), store.inForce().values());
        Map<String, Object> body = new HashMap<>(Map.of("changed", change.ids(), "snapshot", snapshot));
        Optional<LinkTrial> trial =
                LinkTrial.of(call.id(), change, call.bridge().name(), supervisor.limit());
        try {
            if (trial.isPresent()) {
                // The change may end this link, so the answer has to leave first.
                supervisor.begin(trial.get());
                body.put("undoAfterSeconds", trial.get().limit().toSeconds());
                awaitBriefly(call.answer(body));
            }
            if (back) {
                store.restore(change);
            } else {
                store.apply(change);
            }
        } catch (RemoteConfigException | IOException e) {
            // A step back applies even if it cannot be stored, and then still needs its trial.
            if (change.undoing(store.inForce()).ids().isEmpty()) {
                supervisor.end();
                snapshots.remove(snapshot);
            }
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
