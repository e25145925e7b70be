package io.backlight.display.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.automation.LevelSource;
import io.backlight.api.bus.Bus;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Reading;
import io.backlight.display.internal.lifecycle.DisplayFramework;
import io.backlight.display.internal.lifecycle.DisplayRegistry;
import io.backlight.display.internal.store.DisplayStateStore;
import io.backlight.driver.isl976xx.internal.Isl976xxDriver;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.sim.internal.History;
import io.backlight.transport.sim.internal.SimulatedBus;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/** The displays with the real driver on a simulated chip, in fake time. It stands in for framework and fault monitor. */
public final class DisplayFixture implements DisplayFramework {
    public final ManualLane lane = new ManualLane();
    final History history = new History();
    public final List<Reading> readings = new ArrayList<>();
    final Map<String, Display> displays = new HashMap<>();
    public final ChipDriver driver = new Isl976xxDriver();
    public final SimulatedBus bus;
    final Path data;
    public List<Problem> problems = List.of();
    int announcements;

    /** Those that are there from each start. */
    final List<LevelSource> sources = new ArrayList<>();

    /** If set before a start, levels are stored only when the test runs this lane. */
    ManualLane slowDisk;

    /** If set, each reading that shows a fault is an event that is on disk once this completes. */
    CompletableFuture<Void> journal;

    /** Has the chip reset at each write that leaves it brighter than this, as on a weak supply. */
    double supplyGivesOutAbove = 1;

    /** How many more times it does that. */
    int supplyFailures = Integer.MAX_VALUE;

    /** Has the chip fall off the bus after its next write. */
    boolean failsAfterWrite;

    boolean watched = true;
    boolean frameworkStopping;
    long swapEndsAt = Long.MIN_VALUE;
    private Instant wallAtZero = Instant.parse("2026-06-01T12:00:00Z");

    public DisplayRegistry registry;

    /** The lane of the running process, which dies with it. */
    private KillableLane process;

    private Bus offered;

    DisplayFixture(Path data, String boardKeys) {
        this.data = data;
        bus = SimulatedBus.of("b", keys("chip=ISL97673", boardKeys), lane, history);
    }

    static Map<String, String> keys(String... pairs) {
        Map<String, String> keys = new HashMap<>();
        Pattern.compile("(\\S+?)=(\\S*)")
                .matcher(String.join(" ", pairs))
                .results()
                .forEach(pair -> keys.put(pair.group(1), pair.group(2)));
        return keys;
    }

    public static Command.Builder command() {
        return Command.builder();
    }

    public static ConfigEntry entry(String name, String pairs) {
        return new ConfigEntry(new ConfigId(Display.PID, name), keys("bus=b chip=ISL97673", pairs));
    }

    /** Starts a gateway with the display {@code d}. */
    public DisplayFixture start(String pairs) {
        process = new KillableLane(lane);
        process.afterWrite = () -> {
            if (failsAfterWrite) {
                bus.request("{'silent':true}");
            }
            if (supplyGivesOutAbove < 1 && light() > supplyGivesOutAbove && supplyFailures-- > 0) {
                bus.request("{'reset':true}");
            }
        };
        offered = new RoutedBus("b", List.of("b"), process, bus);
        registry = new DisplayRegistry(
                this, new DisplayStateStore(data, slowDisk == null ? process : slowDisk), process, this::wall);
        sources.forEach(registry::add);
        registry.providers.add(driver);
        registry.providers.add(offered);
        registry.providers.add(bus.pins());
        return edit(pairs);
    }

    public DisplayFixture edit(String pairs) {
        registry.configure(entry("d", pairs));
        lane.run();
        return this;
    }

    /** Lights the display, lets all settle, and forgets what happened so far. */
    public DisplayFixture lit(double brightness) {
        done(Command.builder().brightness(brightness));
        pass(2000);
        forget();
        return this;
    }

    Instant wall() {
        return wallAtZero.plusNanos(lane.nanoTime());
    }

    void setWall(Instant now) {
        wallAtZero = now.minusNanos(lane.nanoTime());
    }

    /** Ends the process one way or the other, and forgets what happened so far. */
    void end(boolean clean) {
        if (clean) {
            stop();
        } else {
            kill();
        }
        forget();
    }

    void cutPower() {
        kill();
        bus.request("{'reset':true}");
        forget();
    }

    void forget() {
        history.clear();
        readings.clear();
        announcements = 0;
    }

    void kill() {
        process.dead = true;
        displays.clear();
    }

    /** The process dies when it tries one transfer more than this. */
    void killAfter(int transfers) {
        process.transfersLeft = transfers;
    }

    void stop() {
        process.dead = true;
        registry.close();
    }

    Bus offered() {
        return offered;
    }

    /** Another way to the same chip, as behind a mux. */
    Bus segment(String name, String... route) {
        return new RoutedBus(name, List.of(route), process, bus);
    }

    public Display display() {
        return displays.get("d");
    }

    public DisplayState state() {
        return display().state().orElseThrow();
    }

    public CompletableFuture<Outcome> submit(Command.Builder command) {
        return display().submit(command.build()).toCompletableFuture();
    }

    Outcome send(Command.Builder command) {
        CompletableFuture<Outcome> outcome = submit(command);
        lane.run();
        return outcome.getNow(null);
    }

    DisplayState done(Command.Builder command) {
        Outcome outcome = send(command);
        assertThat(outcome).isInstanceOf(Outcome.Done.class);
        return ((Outcome.Done) outcome).state();
    }

    /** Lets time pass, with a poll after every full 100 ms. */
    void pass(int millis) {
        for (int left = millis; left >= 100; left -= 100) {
            lane.advance(Duration.ofMillis(100));
            displays.values().forEach(display -> display.probe().poll());
            lane.run();
        }
        lane.advance(Duration.ofMillis(millis % 100));
    }

    public double light() {
        return ((Number) bus.request("{}").get("light")).doubleValue();
    }

    String litChannels() {
        return String.valueOf(bus.request("{}").get("lit"));
    }

    @Override
    public Runnable register(Display display) {
        displays.put(display.name(), display);
        if (watched) {
            display.probe().watch(reading -> {
                boolean fault = reading instanceof Reading.Reset
                        || (reading instanceof Reading.Answered answered
                                && !answered.health().failed().isEmpty());
                if (journal != null && fault && !readings.contains(reading)) {
                    display.probe().keepEvidenceUntil(journal);
                }
                readings.add(reading);
            });
        }
        return () -> displays.remove(display.name());
    }

    @Override
    public void changed(Display display) {
        announcements++;
    }

    @Override
    public boolean isStopping() {
        return frameworkStopping;
    }

    @Override
    public long nanosSinceSwap() {
        return swapEndsAt == Long.MIN_VALUE ? Long.MAX_VALUE : Math.max(0, lane.nanoTime() - swapEndsAt);
    }

    @Override
    public void show(List<Problem> list) {
        problems = list;
    }
}
