package io.backlight.display.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import io.backlight.api.BrokerPresence;
import io.backlight.api.DataLock;
import io.backlight.api.Text;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayListener;
import io.backlight.display.internal.lifecycle.DisplayFramework;
import io.backlight.display.internal.lifecycle.DisplayRegistry;
import io.backlight.display.internal.store.DisplayStateStore;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.Log;
import io.backlight.support.log.ProblemBoard;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Joins the {@link DisplayRegistry} to the framework. It is a service only so that this bundle's components can share it. */
@Component(
        service = DisplayRegistryComponent.class,
        immediate = true,
        reference = @Reference(name = "dataLock", service = DataLock.class))
public final class DisplayRegistryComponent implements DisplayFramework {
    private static final Log LOG = Log.of(DisplayRegistryComponent.class);

    final DisplayRegistry registry;

    private final BundleContext context;
    private final Bundle framework;
    private final ProblemBoard problems;
    private final ThreadLane registryLane = ThreadLane.start("displays");
    private final ThreadLane disk = ThreadLane.start("displays-disk");
    private final List<DisplayListener> listeners = new CopyOnWriteArrayList<>();

    /** The other end is the launcher's {@code SwapClock}. */
    @Reference(cardinality = OPTIONAL, policy = DYNAMIC, target = "(backlight.swaps=true)")
    volatile @Nullable LongSupplier swapClock;

    @Activate
    public DisplayRegistryComponent(BundleContext context) {
        this.context = context;
        framework = context.getBundle(Constants.SYSTEM_BUNDLE_ID);
        problems = new ProblemBoard(context);
        registry = new DisplayRegistry(
                this, new DisplayStateStore(DataDirectory.of(context), disk), registryLane, InstantSource.system());
    }

    @Deactivate
    void deactivate() {
        registryLane.close();
        disk.close();
        registry.close();
        problems.close();
    }

    @Override
    public Runnable register(Display display) {
        ServiceRegistration<Display> registration = context.registerService(Display.class, display, null);
        return registration::unregister;
    }

    @Override
    public void changed(Display display) {
        for (DisplayListener listener : listeners) {
            try {
                listener.changed(display);
            } catch (RuntimeException | Error e) {
                LOG.error("A listener failed on a change of display " + Text.quote(display.name()), e);
            }
        }
    }

    @Override
    public boolean isStopping() {
        return framework.getState() == Bundle.STOPPING;
    }

    @Override
    public long nanosSinceSwap() {
        LongSupplier clock = swapClock;
        return clock == null ? Long.MAX_VALUE : clock.getAsLong();
    }

    @Override
    public void show(List<Problem> list) {
        problems.show(list);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addListener(DisplayListener listener) {
        listeners.add(listener);
    }

    void removeListener(DisplayListener listener) {
        listeners.remove(listener);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addBus(Bus bus) {
        registry.providers.add(bus);
        registry.changed();
    }

    void removeBus(Bus bus) {
        registry.providers.remove(bus);
        registry.withdraw(bus);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addDriver(ChipDriver driver) {
        registry.providers.add(driver);
        registry.changed();
    }

    void removeDriver(ChipDriver driver) {
        registry.providers.remove(driver);
        registry.withdraw(driver);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addPins(Pins pins) {
        registry.providers.add(pins);
        registry.changed();
    }

    void removePins(Pins pins) {
        registry.providers.remove(pins);
        registry.withdraw(pins);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addBroker(BrokerPresence broker) {
        registry.brokerCame();
    }

    void removeBroker(BrokerPresence broker) {
        registry.brokerWent();
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addLevelSource(LevelSource source) {
        registry.add(source);
    }

    void removeLevelSource(LevelSource source) {
        registry.remove(source);
    }
}
