package io.backlight.monitor.internal;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Probe;
import io.backlight.api.fault.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** A display whose readings a test makes up. Like the real one, it keeps them while nobody watches. */
public final class ScriptedDisplay implements Display, Probe {
    final List<Command.Action> actions = new ArrayList<>();
    public Policy policy = new Policy(100, "i2c1", 390_000, false, Channels.first(6));
    Set<Fault> shown = Set.of();
    public boolean derated;
    public int polls;

    int evidenceKept;
    Double energyWh;
    DisplayState state;

    private final String name;
    private final List<Reading> backlog = new ArrayList<>();
    private Consumer<Reading> watcher;

    public ScriptedDisplay(String name) {
        this.name = name;
    }

    void read(Reading reading) {
        (watcher == null ? (Consumer<Reading>) backlog::add : watcher).accept(reading);
    }

    @Override
    public void watch(Consumer<Reading> next) {
        watcher = next;
        List<Reading> kept = List.copyOf(backlog);
        backlog.clear();
        kept.forEach(this::read);
    }

    @Override
    public void show(Set<Fault> faults, boolean isDerated) {
        shown = faults;
        derated = isDerated;
    }

    @Override
    public void poll() {
        polls++;
    }

    @Override
    public Policy policy() {
        return policy;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public DisplayInfo info() {
        return new DisplayInfo(
                "chip", "i2c1", 0x2C, List.of(), policy.wired(), Map.of(), List.of("retry", "clear"), Map.of());
    }

    @Override
    public Optional<DisplayState> state() {
        return Optional.ofNullable(state);
    }

    @Override
    public CompletionStage<Outcome> submit(Command command) {
        actions.add(command.action());
        return new CompletableFuture<>();
    }

    @Override
    public Probe probe() {
        return this;
    }

    @Override
    public CompletionStage<List<String>> dumpRegisters() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void keepEvidenceUntil(CompletionStage<?> recorded) {
        evidenceKept++;
    }

    @Override
    public OptionalDouble takeEnergyWh() {
        OptionalDouble taken = energyWh == null ? OptionalDouble.empty() : OptionalDouble.of(energyWh);
        energyWh = energyWh == null ? null : (Double) 0.0;
        return taken;
    }
}
