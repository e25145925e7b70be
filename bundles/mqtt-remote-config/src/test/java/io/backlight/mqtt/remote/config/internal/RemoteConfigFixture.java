package io.backlight.mqtt.remote.config.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Configurations;
import io.backlight.api.config.Problem;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.remote.config.internal.change.BlockingConfigurations;
import io.backlight.mqtt.remote.config.internal.change.SnapshotStore;
import io.backlight.mqtt.remote.config.internal.trial.TrialSupervisor;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Remote configuration on fake time, between a store that refuses the value "bad" and bridges that record. */
final class RemoteConfigFixture implements Configurations {
    static final Duration LIMIT = Duration.ofMinutes(2);

    final NavigableMap<ConfigId, ConfigEntry> configs = new TreeMap<>();
    final Set<ConfigId> overridden = new TreeSet<>();
    final List<String> sent = new ArrayList<>();
    final Path folder;
    ManualLane lane;
    boolean diskFull;
    int repliesAtLastChange;
    private ConfigRequestHandler handler;
    private TrialSupervisor supervisor;

    RemoteConfigFixture(Path folder) {
        this.folder = folder;
    }

    void boot() {
        lane = new ManualLane();
        BlockingConfigurations store = new BlockingConfigurations(this);
        supervisor = new TrialSupervisor(lane, store, folder.resolve("trial.json"), () -> LIMIT);
        supervisor.resume();
        handler = new ConfigRequestHandler(
                store, new SnapshotStore(folder), supervisor, InstantSource.fixed(Instant.EPOCH));
    }

    Link connect(String name) {
        Link link = new Link(name, true);
        link.topics.connected();
        lane.run();
        return link;
    }

    void file(String id, String... keysAndValues) {
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            values.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        configs.put(ConfigId.parse(id), new ConfigEntry(ConfigId.parse(id), values));
    }

    Map<String, String> values(String id) {
        ConfigEntry entry = configs.get(ConfigId.parse(id));
        return entry == null ? null : entry.values();
    }

    String last() {
        return sent.get(sent.size() - 1);
    }

    @Override
    public NavigableMap<ConfigId, ConfigEntry> inForce() {
        return new TreeMap<>(configs);
    }

    @Override
    public Set<ConfigId> overridden() {
        return overridden;
    }

    @Override
    public CompletionStage<List<Problem>> check(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        return CompletableFuture.completedFuture(put.stream()
                .filter(entry -> entry.values().containsValue("bad"))
                .map(entry -> new Problem(entry.id().fileName(), "", "is bad"))
                .toList());
    }

    @Override
    public CompletionStage<List<Problem>> change(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        if (diskFull) {
            return CompletableFuture.failedFuture(new IOException("No space left on device"));
        }
        return check(put, delete)
                .thenCompose(problems ->
                        problems.isEmpty() ? restore(put, delete) : CompletableFuture.completedFuture(problems));
    }

    @Override
    public CompletionStage<List<Problem>> restore(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        List<Problem> taken = put.stream()
                .filter(entry -> entry.id().name().equals("now-real"))
                .map(entry -> new Problem(entry.id().fileName(), "", "is the name of a real bus"))
                .toList();
        if (!taken.isEmpty()) {
            return CompletableFuture.completedFuture(taken);
        }
        repliesAtLastChange = sent.size();
        put.forEach(entry -> configs.put(entry.id(), entry));
        configs.keySet().removeAll(delete);
        overridden.addAll(delete);
        return diskFull
                ? CompletableFuture.failedFuture(new IOException("No space left on device"))
                : CompletableFuture.completedFuture(List.of());
    }

    /** A bridge. JSON goes in and comes out with single quotes. */
    final class Link implements Bridge {
        final ConfigTopics topics;
        Delivery delivery = Delivery.ACCEPTED;
        private final String name;
        private final boolean remoteConfig;

        Link(String name, boolean remoteConfig) {
            this.name = name;
            this.remoteConfig = remoteConfig;
            topics = new ConfigTopics(this, lane, handler, supervisor);
        }

        void receive(String verb, String json, boolean replayed, Duration life) {
            byte[] payload = json.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
            topics.received(new Received("backlight/gw/config/" + verb, payload, replayed, null, null, life));
        }

        String ask(String verb, String json) {
            receive(verb, json, false, null);
            lane.run();
            return last();
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public String root() {
            return "backlight";
        }

        @Override
        public String gatewayId() {
            return "gw";
        }

        @Override
        public Optional<String> homeAssistantPrefix() {
            return Optional.empty();
        }

        @Override
        public boolean remoteConfig() {
            return remoteConfig;
        }

        @Override
        public CompletionStage<Delivery> publish(Message message) {
            sent.add(new String(message.payload(), StandardCharsets.UTF_8).replace('"', '\''));
            return CompletableFuture.completedFuture(delivery);
        }

        @Override
        public void retain(String display, String topic, byte[] payload) {
            throw new AssertionError("configuration must never be retained");
        }

        @Override
        public CompletionStage<Delivery> reply(Received request, String fallbackTopic, byte[] payload) {
            return publish(Message.of(fallbackTopic, payload));
        }
    }
}
