package io.backlight.display.internal.control;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipException;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Probe;
import io.backlight.api.fault.Reading;
import io.backlight.display.internal.arbiter.Situation;
import io.backlight.display.internal.command.CommandQueue;
import io.backlight.display.internal.command.CommandRules;
import io.backlight.display.internal.model.CommandRefusal;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.store.DesiredState;
import io.backlight.display.internal.store.DisplayStateStore;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A display as other bundles see it. */
public final class ManagedDisplay implements Display, Probe {
    private final DisplayParts parts;
    private final Lane registryLane;
    private final Consumer<Display> onChange;
    private final HeldPins pins = new HeldPins();
    private final AtomicReference<@Nullable ChipWorker> worker = new AtomicReference<>();
    private volatile DisplaySetup setup;
    private volatile DisplayInfo info;
    private volatile Policy policy;

    /** The lane is the bundle's own, which no bus can hold up. */
    public ManagedDisplay(
            DisplaySetup setup,
            DisplayStateStore store,
            Lane registryLane,
            InstantSource wallClock,
            Function<DisplaySetup, Situation> situation,
            Consumer<Display> onChange) {
        this.setup = setup;
        this.registryLane = registryLane;
        this.onChange = onChange;
        info = setup.info(List.of());
        policy = setup.policy(null);
        DesiredState desired = new DesiredState(setup.name(), store);
        StateComposer state = new StateComposer(desired.presumed(setup), wallClock, () -> onChange.accept(this));
        parts = new DisplayParts(
                setup.name(),
                desired,
                new CommandQueue(registryLane),
                state,
                new ReadingFeed(registryLane::nanoTime),
                new EnergyMeter(registryLane::nanoTime),
                situation,
                registryLane::nanoTime);
    }

    public @Nullable ChipAttachment attachment() {
        ChipWorker current = worker.get();
        return current == null ? null : current.attachment();
    }

    /** Starts to drive the chip this way, in place of any other. */
    public void attach(ChipAttachment attachment, BooleanSupplier stillOffered) {
        detach();
        pins.use(attachment.pinProviders());
        describe(attachment.setup(), attachment.route(), attachment.bus());
        ChipWorker next = new ChipWorker(attachment, parts, pins);
        worker.set(next);
        // A service that went since it was looked up found no worker to withdraw from.
        if (stillOffered.getAsBoolean()) {
            next.start();
        } else {
            detach();
        }
    }

    /** Takes a setup under which the chip cannot be reached for now. */
    public void park(DisplaySetup next) {
        detach();
        if (!next.equals(setup)) {
            describe(next, List.of(), null);
        }
    }

    /** Stops using a service, before it goes. Any thread may call this. */
    public void withdraw(Object service) {
        ChipWorker current = worker.get();
        if (current != null && current.attachment().uses(service)) {
            retire(current);
        }
        if (service instanceof Pins) {
            pins.release(service);
        }
    }

    /** Says that what keeps the display from its chip is more than a bundle being replaced. */
    public void giveUp(String reason) {
        parts.lose(new Reading.Unreachable(reason), reason);
    }

    public void close(String reason) {
        detach();
        parts.queue().close(reason);
        parts.desired().suspend(registryLane.nanoTime());
        pins.use(Map.of());
    }

    @Override
    public String name() {
        return parts.name();
    }

    @Override
    public DisplayInfo info() {
        return info;
    }

    @Override
    public Optional<DisplayState> state() {
        return parts.state().get();
    }

    @Override
    public CompletionStage<Outcome> submit(Command command) {
        return submit(command, CommandQueue.Origin.LIVE);
    }

    @Override
    public CompletionStage<List<Outcome>> submitAll(List<Command> commands) {
        List<CompletableFuture<Outcome>> outcomes;
        synchronized (parts.queue()) {
            outcomes = commands.stream()
                    .map(command -> enqueue(command, CommandQueue.Origin.BACKLOG))
                    .toList();
        }
        wakeWorker();
        return CompletableFuture.allOf(outcomes.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> outcomes.stream().map(CompletableFuture::join).toList());
    }

    public CompletionStage<Outcome> goToFailSafe(double brightness) {
        return submit(Command.builder().brightness(brightness).build(), CommandQueue.Origin.FAIL_SAFE);
    }

    /** A schedule, a sensor or a broker has news. Any thread may call this. */
    public void review() {
        ChipWorker current = worker.get();
        if (current != null) {
            current.review();
        }
    }

    @Override
    public Probe probe() {
        return this;
    }

    @Override
    public CompletionStage<List<String>> dumpRegisters() {
        CompletableFuture<List<String>> result = new CompletableFuture<>();
        Runnable fail = () -> result.completeExceptionally(ChipException.unreachable(
                Objects.requireNonNullElse(parts.state().unavailable(), "the display's bus is not there, or hangs")));
        ChipWorker current = worker.get();
        if (current == null) {
            fail.run();
        } else {
            current.dump(result);
            registryLane.schedule(Lane.Priority.POLL, CommandQueue.PATIENCE, fail);
        }
        return result;
    }

    @Override
    public Policy policy() {
        return policy;
    }

    @Override
    public void watch(@Nullable Consumer<Reading> watcher) {
        parts.readings().watch(watcher);
    }

    @Override
    public void poll() {
        ChipWorker current = worker.get();
        if (current != null) {
            current.poll();
        }
    }

    @Override
    public void show(Set<Fault> faults, boolean derated) {
        parts.energy().failed(Fault.channelsOf(faults));
        parts.state().faults(faults, derated);
        parts.state().announce();
    }

    @Override
    public void keepEvidenceUntil(CompletionStage<?> recorded) {
        parts.readings().keepEvidenceUntil(recorded);
    }

    @Override
    public OptionalDouble takeEnergyWh() {
        return setup.power() == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(parts.energy().takeWattHours());
    }

    private CompletionStage<Outcome> submit(Command command, CommandQueue.Origin origin) {
        CompletionStage<Outcome> outcome = enqueue(command, origin);
        wakeWorker();
        return outcome;
    }

    private CompletableFuture<Outcome> enqueue(Command command, CommandQueue.Origin origin) {
        try {
            new CommandRules(setup).check(command);
        } catch (CommandRefusal refusal) {
            return CompletableFuture.completedFuture(refusal.outcome());
        }
        String unavailable = parts.state().unavailable();
        if (unavailable != null && worker.get() == null) {
            return CompletableFuture.completedFuture(new Outcome.Refused(Outcome.Code.UNAVAILABLE, unavailable));
        }
        return parts.queue().add(command, origin);
    }

    private void wakeWorker() {
        ChipWorker current = worker.get();
        if (current != null) {
            current.commandWaits();
        }
    }

    private void detach() {
        ChipWorker previous = worker.get();
        if (previous != null) {
            retire(previous);
        }
    }

    /** In this order, since whoever finds no worker goes on to stop the bus or the pins. */
    private void retire(ChipWorker old) {
        old.close();
        worker.compareAndSet(old, null);
    }

    private void describe(DisplaySetup next, List<String> route, @Nullable Bus bus) {
        DisplayInfo nextInfo = next.info(route);
        Policy nextPolicy = next.policy(bus);
        boolean changed = !nextInfo.equals(info) || !nextPolicy.equals(policy);
        setup = next;
        info = nextInfo;
        policy = nextPolicy;
        if (changed) {
            onChange.accept(this);
        }
    }
}
