package io.backlight.display.internal;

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
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A display as other bundles see it. */
final class ManagedDisplay implements Display, Probe {
    private final DisplayCore core;
    private final Lane house;
    private final Consumer<Display> onChange;
    private final HeldPins pins = new HeldPins();
    private final AtomicReference<@Nullable Session> session = new AtomicReference<>();
    private volatile Setup setup;
    private volatile DisplayInfo info;
    private volatile Policy policy;

    /** The lane is the bundle's own, which no bus can hold up. */
    ManagedDisplay(Setup setup, Memory memory, Lane house, InstantSource wallClock, Consumer<Display> onChange) {
        this.setup = setup;
        this.house = house;
        this.onChange = onChange;
        info = setup.info(List.of());
        policy = setup.policy(null);
        Intent intent = new Intent(setup.name(), memory);
        StateHolder state = new StateHolder(intent.presumed(setup), wallClock, () -> onChange.accept(this));
        core = new DisplayCore(setup.name(), intent, new CommandQueue(house), state, new Readings(), house::nanoTime);
    }

    @Nullable
    Attachment attachment() {
        Session current = session.get();
        return current == null ? null : current.attachment();
    }

    /** Starts to drive the chip this way, in place of any other. */
    void attach(Attachment attachment) {
        detach();
        pins.use(attachment.pinProviders());
        describe(attachment.setup(), attachment.route(), attachment.bus());
        Session next = new Session(attachment, core, pins);
        session.set(next);
        next.start();
    }

    /** Takes a setup under which the chip cannot be reached for now. */
    void park(Setup next) {
        detach();
        if (!next.equals(setup)) {
            describe(next, List.of(), null);
        }
    }

    /** Stops using a service, before it goes. Any thread may call this. */
    void withdraw(Object service) {
        Session current = session.get();
        if (current != null && current.attachment().uses(service) && session.compareAndSet(current, null)) {
            current.close();
        }
        if (service instanceof Pins) {
            pins.release(service);
        }
    }

    /** Says that what keeps the display from its chip is more than a bundle being replaced. */
    void giveUp(String reason) {
        core.lose(new Reading.Unreachable(reason), reason);
    }

    void close(String reason) {
        detach();
        core.queue().close(reason);
        core.intent().suspend(house.nanoTime());
        pins.use(Map.of());
    }

    @Override
    public String name() {
        return core.name();
    }

    @Override
    public DisplayInfo info() {
        return info;
    }

    @Override
    public Optional<DisplayState> state() {
        return core.state().get();
    }

    @Override
    public CompletionStage<Outcome> submit(Command command) {
        try {
            new CommandRules(setup).check(command);
        } catch (Refusal refusal) {
            return CompletableFuture.completedStage(refusal.outcome());
        }
        String unavailable = core.state().unavailable();
        if (unavailable != null && session.get() == null) {
            return CompletableFuture.completedStage(new Outcome.Refused(Outcome.Code.UNAVAILABLE, unavailable));
        }
        CompletionStage<Outcome> outcome = core.queue().add(command);
        Session current = session.get();
        if (current != null) {
            current.commandWaits();
        }
        return outcome;
    }

    @Override
    public Probe probe() {
        return this;
    }

    @Override
    public CompletionStage<List<String>> dumpRegisters() {
        CompletableFuture<List<String>> result = new CompletableFuture<>();
        Runnable fail = () -> result.completeExceptionally(ChipException.unreachable(
                Objects.requireNonNullElse(core.state().unavailable(), "the display's bus is not there, or hangs")));
        Session current = session.get();
        if (current == null) {
            fail.run();
        } else {
            current.dump(result);
            house.schedule(Lane.Priority.POLL, CommandQueue.PATIENCE, fail);
        }
        return result;
    }

    @Override
    public Policy policy() {
        return policy;
    }

    @Override
    public void watch(@Nullable Consumer<Reading> watcher) {
        core.readings().watch(watcher);
    }

    @Override
    public void poll() {
        Session current = session.get();
        if (current != null) {
            current.poll();
        }
    }

    @Override
    public void show(Set<Fault> faults, boolean derated) {
        core.state().faults(faults, derated);
        core.state().announce();
    }

    private void detach() {
        Session previous = session.getAndSet(null);
        if (previous != null) {
            previous.close();
        }
    }

    private void describe(Setup next, List<String> route, @Nullable Bus bus) {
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
