package io.backlight.display.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import io.backlight.api.BrokerPresence;
import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayListener;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.Log;
import io.backlight.support.log.ProblemBoard;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Joins the {@link Roster} to the framework. It is a service only so that this bundle's components can share it. */
@Component(service = Displays.class, immediate = true)
public final class Displays implements Host {
    private static final Log LOG = Log.of(Displays.class);

    final Roster roster;

    private final BundleContext context;
    private final ProblemBoard problems;
    private final ThreadLane house = ThreadLane.start("displays");
    private final ThreadLane disk = ThreadLane.start("displays-disk");
    private final List<DisplayListener> listeners = new CopyOnWriteArrayList<>();

    @Activate
    public Displays(BundleContext context) {
        this.context = context;
        problems = new ProblemBoard(context);
        roster = new Roster(this, new Memory(DataDirectory.of(context), disk), house, InstantSource.system());
    }

    @Deactivate
    void deactivate() {
        house.close();
        disk.close();
        roster.close();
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
            } catch (RuntimeException e) {
                LOG.error("A listener failed on a change of display " + Text.quote(display.name()), e);
            }
        }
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
        roster.providers.add(bus);
        roster.changed();
    }

    void removeBus(Bus bus) {
        roster.providers.remove(bus);
        roster.withdraw(bus);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addDriver(ChipDriver driver) {
        roster.providers.add(driver);
        roster.changed();
    }

    void removeDriver(ChipDriver driver) {
        roster.providers.remove(driver);
        roster.withdraw(driver);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addPins(Pins pins) {
        roster.providers.add(pins);
        roster.changed();
    }

    void removePins(Pins pins) {
        roster.providers.remove(pins);
        roster.withdraw(pins);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addBroker(BrokerPresence broker) {
        roster.providers.brokerCame();
        roster.changed();
    }

    void removeBroker(BrokerPresence broker) {
        roster.providers.brokerWent();
        roster.changed();
    }
}
