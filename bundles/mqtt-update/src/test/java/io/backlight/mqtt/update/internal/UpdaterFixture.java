package io.backlight.mqtt.update.internal;

import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.update.internal.config.UpdateSettings;
import io.backlight.mqtt.update.internal.trial.DisplayCheck;
import io.backlight.mqtt.update.internal.trial.LauncherClient;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** An updater on fake time, between a bridge that records and a launcher that puts every order on trial. */
final class UpdaterFixture {
    final ManualLane lane = new ManualLane();
    final List<String> sent = new ArrayList<>();
    final List<Map<String, String>> orders = new ArrayList<>();
    final Set<String> unavailable = new HashSet<>();
    final Set<String> unreadable = new HashSet<>();
    final Bridge bridge = stub(Bridge.class, (self, method, arguments) -> bridgeCall(method.getName(), arguments));
    final UpdateTopic topic;
    final Updater updater;
    Optional<Path> trust;
    Delivery delivery = Delivery.ACCEPTED;
    Instant now;
    String lacking = "no report";
    private final Path folder;

    UpdaterFixture(Path folder) throws Exception {
        this.folder = folder.resolve("updates");
        trust = Optional.of(SigningKeys.trust(folder, "release"));
        now = Instant.now();
        DisplayCheck displays = new DisplayCheck();
        List.of("gate", "lobby").forEach(name -> displays.add(display(name)));
        updater = new Updater(
                new LauncherClient(this::launcherCall),
                lane,
                displays,
                () -> new UpdateSettings(trust, 1 << 20, Duration.ofSeconds(60), Duration.ofSeconds(5)),
                () -> now,
                running -> {});
        updater.use(stub(Journal.class, (self, method, arguments) -> null));
        updater.start();
        topic = new UpdateTopic(bridge, updater);
        topic.connected();
    }

    /** JSON goes in and comes out with single quotes. */
    String ask(String json) {
        topic.received(message("update", json, false));
        lane.run();
        return sent.get(sent.size() - 1);
    }

    static Received message(String leaf, String json, boolean retained) {
        return new Received(
                "admin/" + leaf, json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), retained, null, null, null);
    }

    List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(Files.createDirectories(folder))) {
            return all.filter(Files::isRegularFile).toList();
        }
    }

    private Map<String, Object> launcherCall(Map<String, String> call) {
        if (call.containsKey("lacking")) {
            lacking = call.get("lacking");
        } else if (!call.isEmpty()) {
            orders.add(call);
        }
        Map<String, Object> status = new HashMap<>(orders.isEmpty() ? Map.of() : orders.get(0));
        status.putAll(Map.of("staging", folder.resolve("staged"), "trial", !orders.isEmpty()));
        return status;
    }

    private Object bridgeCall(String method, Object[] arguments) {
        return switch (method) {
            case "name", "gatewayId" -> "main";
            case "adminTopic" -> "admin/" + arguments[0];
            case "equals" -> true;
            default -> {
                byte[] payload = arguments[0] instanceof Message message ? message.payload() : (byte[]) arguments[2];
                sent.add(new String(payload, StandardCharsets.UTF_8).replace('"', '\''));
                yield CompletableFuture.completedFuture(delivery);
            }
        };
    }

    private Display display(String name) {
        return stub(Display.class, (self, method, arguments) -> switch (method.getName()) {
            case "name" -> name;
            case "state" ->
                Optional.of(DisplayState.builder()
                        .unavailable(unavailable.contains(name) ? "gone" : null)
                        .build());
            default ->
                unreadable.contains(name)
                        ? CompletableFuture.failedFuture(new IOException("no answer"))
                        : CompletableFuture.completedFuture(List.of());
        });
    }

    private static <T> T stub(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
