package io.backlight.display.internal.lifecycle;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.display.internal.command.CommandQueue;
import io.backlight.display.internal.config.LastGoodConfig;
import io.backlight.display.internal.config.SetupReader;
import io.backlight.display.internal.control.ChipAttachment;
import io.backlight.display.internal.control.ManagedDisplay;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.support.log.Log;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes one configured display through its life: registered, attached, parked, gone. Confined to the registry's lane. */
final class DisplayLifecycle {
    private static final Log LOG = Log.of(DisplayLifecycle.class);

    /** So that a swap that never ends hides no obstacle for good. */
    private static final long LONGEST_GRACE = TimeUnit.SECONDS.toNanos(60);

    /** The display once it has had a good configuration, with what hangs on it. */
    private record Live(ManagedDisplay display, FailSafeTimer failSafe, Runnable unregister) {}

    final LastGoodConfig config;
    private final DisplayRegistry registry;
    private volatile @Nullable Live live;

    /** What keeps the display from its chip, if anything does. */
    private @Nullable Problem obstacle;

    private boolean overdue;
    private Lane.@Nullable Timer grace;

    DisplayLifecycle(ConfigEntry entry, DisplayRegistry registry) {
        config = new LastGoodConfig(entry);
        this.registry = registry;
    }

    /** Any thread may ask. */
    @Nullable
    ManagedDisplay display() {
        Live current = live;
        return current == null ? null : current.display();
    }

    /** Brings the display in line with its configuration and with what is there. */
    void reconcile(List<ChipDriver> drivers) {
        SetupReader.Planned planned = config.plan(drivers);
        if (planned == null) {
            if (live != null || drivers.isEmpty()) {
                blockedBy("chip", "no working driver for this chip is running; start or replace its bundle");
            }
            return;
        }
        Live current = live;
        ManagedDisplay display = current == null ? registry.create(planned.setup()) : current.display();
        try {
            connect(display, planned);
        } catch (RuntimeException | Error e) {
            LOG.about(display.name())
                    .error("Display " + Text.quote(display.name()) + " cannot be joined to its chip", e);
            display.park(planned.setup());
            blockedBy(
                    "chip",
                    "its driver, bus or pins failed with " + e.getClass().getName()
                            + "; see the gateway's log, and replace that bundle");
        }
        if (current == null) {
            current =
                    new Live(display, new FailSafeTimer(display, registry.lane), registry.framework.register(display));
            live = current;
        }
        current.failSafe().update(planned.setup().fallback(), registry.providers.brokerlessSince());
    }

    boolean isBlocked() {
        return obstacle != null;
    }

    List<Problem> problems() {
        Problem blocking = obstacle;
        if (blocking == null || !overdue) {
            return config.problems();
        }
        return Stream.concat(config.problems().stream(), Stream.of(blocking)).toList();
    }

    void close(String reason) {
        unblock();
        Live current = live;
        live = null;
        if (current != null) {
            current.failSafe().update(null, null);
            current.display().close(reason);
            current.unregister().run();
        }
    }

    private void connect(ManagedDisplay display, SetupReader.Planned planned) {
        ChipAttachment wanted = find(planned);
        if (wanted == null) {
            display.park(planned.setup());
        } else if (!wanted.equals(display.attachment())) {
            String rival = registry.rivalOf(display, wanted);
            if (rival != null) {
                blockedBy(
                        "address",
                        "display " + Text.quote(rival) + " answers at "
                                + Text.hex(wanted.setup().address())
                                + " on the same wire; put each chip behind a mux port of its own");
                display.park(planned.setup());
                return;
            }
            display.attach(wanted, () -> wanted.equals(find(planned)));
            warnOfClock(wanted);
            unblock();
        }
    }

    private @Nullable ChipAttachment find(SetupReader.Planned planned) {
        DisplaySetup setup = planned.setup();
        List<Bus> named = registry.providers.buses(setup.bus());
        if (named.size() != 1 && !setup.bus().isEmpty()) {
            blockedBy(
                    "bus",
                    named.isEmpty()
                            ? "no bus called " + Text.quote(setup.bus())
                                    + " is running; check its configuration file and its bundle"
                            : named.size() + " buses are called " + Text.quote(setup.bus()) + "; rename all but one");
            return null;
        }
        Bus bus = named.isEmpty() ? null : named.get(0);
        Map<String, Pins> pins = new HashMap<>();
        for (Map.Entry<String, String> pin : setup.chip().pins().entrySet()) {
            Optional<Pins> provider = Pins.providerOf(pin.getValue(), registry.providers.pins());
            if (provider.isEmpty()) {
                blockedBy(
                        pin.getKey(),
                        "nothing provides a pin called " + Text.quote(pin.getValue())
                                + "; name it like gpiochip0:17 or pwmchip0:0, and check that the transport's bundle runs");
                return null;
            }
            pins.put(pin.getValue(), provider.get());
        }
        return new ChipAttachment(planned, bus, bus == null ? registry.lane : bus.lane(), pins);
    }

    /** A bundle that is starting or being replaced is no fault, so an obstacle counts only once it has lasted. */
    private void blockedBy(String key, String message) {
        Problem problem = new Problem(config.fileName(), key, message);
        boolean changed = !problem.equals(obstacle);
        obstacle = problem;
        if (overdue && changed) {
            giveUp();
        } else if (grace == null) {
            awaitGrace(registry.lane.nanoTime(), CommandQueue.PATIENCE);
        }
    }

    /** A swap takes a slow board as long as it takes, so the time counts from its end. */
    private void awaitGrace(long since, long delay) {
        grace = registry.lane.schedule(Lane.Priority.POLL, delay, () -> {
            long left = Math.min(
                    CommandQueue.PATIENCE - registry.framework.nanosSinceSwap(),
                    LONGEST_GRACE - (registry.lane.nanoTime() - since));
            if (left > 0) {
                awaitGrace(since, left);
                return;
            }
            // A stop takes the buses first, and may then wait longer than this for a broker.
            overdue = !registry.framework.isStopping();
            giveUp();
            registry.changed();
        });
    }

    private void giveUp() {
        ManagedDisplay display = display();
        if (display != null && obstacle != null && overdue) {
            display.giveUp(obstacle.message());
        }
    }

    private void unblock() {
        if (grace != null) {
            grace.cancel();
        }
        grace = null;
        obstacle = null;
        overdue = false;
    }

    /** A Read Byte is 39 bit times; a bus that reckons with less than the chip allows is clocked too fast for it. */
    private static void warnOfClock(ChipAttachment attachment) {
        Bus bus = attachment.bus();
        ChipSpec.BusUse use = attachment.setup().chip().bus();
        if (bus != null && use != null && bus.readNanos() > 0 && bus.readNanos() < 38_000_000L / use.maxClockKhz()) {
            LOG.warn("Bus " + Text.quote(bus.name()) + " is clocked faster than the " + use.maxClockKhz()
                    + " kHz that the " + attachment.setup().chip().model() + " of display "
                    + Text.quote(attachment.setup().name()) + " allows; lower its clock");
        }
    }
}
