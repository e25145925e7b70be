package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Probe;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** A display that takes every command at once. */
public final class FakeDisplay implements Display {
    public final List<Command> commands = new ArrayList<>();

    /** The size of each backlog that it was given. */
    public final List<Integer> backlogs = new ArrayList<>();

    /** If set, the outcome of every command, as when they are carried out as one. */
    public Outcome commonOutcome;

    /** As on a bus that hangs: no command gets its outcome. */
    public boolean hangs;

    private final String name;
    private final Consumer<Display> onChange;
    private double brightness = 100;

    FakeDisplay(String name, Consumer<Display> onChange) {
        this.name = name;
        this.onChange = onChange;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public DisplayInfo info() {
        return new DisplayInfo(
                "ISL97673",
                "b",
                0x2C,
                List.of(ALL, "hall"),
                Channels.first(6),
                Map.of(),
                List.of("state"),
                Map.of("mode", "smbus"));
    }

    @Override
    public Optional<DisplayState> state() {
        return Optional.of(new DisplayState(
                null, true, brightness, Channels.first(6), null, 0, 0, null, Set.of(), false, Instant.EPOCH));
    }

    @Override
    public CompletionStage<Outcome> submit(Command command) {
        commands.add(command);
        if (hangs) {
            return new CompletableFuture<>();
        }
        brightness = Objects.requireNonNullElse(command.brightness(), brightness);
        onChange.accept(this);
        return CompletableFuture.completedStage(
                commonOutcome != null ? commonOutcome : new Outcome.Done(state().orElseThrow(), false));
    }

    @Override
    public CompletionStage<List<Outcome>> submitAll(List<Command> backlog) {
        backlogs.add(backlog.size());
        return Display.super.submitAll(backlog);
    }

    @Override
    public Probe probe() {
        throw new UnsupportedOperationException();
    }

    @Override
    public CompletionStage<List<String>> dumpRegisters() {
        throw new UnsupportedOperationException();
    }
}
