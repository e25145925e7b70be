package io.backlight.mqtt.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Gateway;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.mqtt.Bridge;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.mqtt.bridge.internal.services.FrameworkView;
import io.backlight.testkit.ManualLane;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.io.TempDir;

/** A whole bridge on fake time, with no journal, monitor or display until a test adds one. */
public abstract class BridgeFixture implements Gateway, FrameworkView {
    public final ManualLane lane = new ManualLane();
    public final FakeBroker broker = new FakeBroker();
    public final Set<String> configured = new HashSet<>();
    public final BridgeServices services = new BridgeServices(this, this);
    List<Problem> problems = List.of();
    public BridgeSupervisor supervisor;

    @TempDir
    public Path data;

    @Override
    public String id() {
        return "gw";
    }

    @Override
    public String version() {
        return "1.2.3";
    }

    @Override
    public Optional<Set<String>> configuredDisplays() {
        return Optional.of(Set.copyOf(configured));
    }

    @Override
    public List<Map<String, Object>> bundles() {
        return List.of(Map.of("name", "io.backlight.api"));
    }

    /** Starts a bridge, with lines such as {@code root=x}, and connects it. */
    public void start(String... lines) {
        supervisor = new BridgeSupervisor(
                broker, lane, shown -> problems = shown, settings -> new JsonBridge(settings, services, lane, data));
        supervisor.configure(entry("main", lines));
        lane.run();
        broker.connect();
        settle();
    }

    public void stop() {
        CompletableFuture<Boolean> stopped = supervisor.stop();
        lane.run();
        assertThat(stopped).isDone();
    }

    public void reconnect() {
        broker.reconnect();
        broker.connect();
        settle();
    }

    public FakeDisplay display(String name) {
        FakeDisplay display = new FakeDisplay(name, services::displayChanged);
        configured.add(name);
        services.add(display);
        settle();
        return display;
    }

    public String info() {
        return broker.retained.get("backlight/gw/info");
    }

    /** Lets the short delays pass, and none of the long ones. */
    public void settle() {
        lane.advance(Duration.ofMillis(250));
    }

    public static ConfigEntry entry(String name, String... lines) {
        Map<String, String> values = new HashMap<>(Map.of("url", "tcp://broker"));
        for (String line : lines) {
            values.put(line.substring(0, line.indexOf('=')), line.substring(line.indexOf('=') + 1));
        }
        return new ConfigEntry(new ConfigId(Bridge.PID, name), values);
    }
}
