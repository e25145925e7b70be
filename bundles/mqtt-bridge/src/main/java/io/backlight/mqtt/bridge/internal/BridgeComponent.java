package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Gateway;
import io.backlight.api.InstalledUpdate;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problems;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayListener;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Connector;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.mqtt.bridge.internal.services.OsgiFrameworkView;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleListener;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Runs the bridge of one configuration, and keeps it informed of the services around it. */
@Component(
        configurationPid = Bridge.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        service = {})
public final class BridgeComponent {
    private final BundleContext context;
    private final ThreadLane lane;
    private final ProblemBoard board;
    private final BridgeServices services;
    private final BridgeSupervisor supervisor;
    private final BundleListener bundleListener;
    private final List<ServiceRegistration<?>> listeners;

    @Activate
    public BridgeComponent(
            BundleContext context,
            Map<String, Object> properties,
            @Reference Connector connector,
            @Reference Gateway gateway,
            @Reference ConfigurationAdmin configurations) {
        this.context = context;
        ConfigId id = ConfigEntry.ofProperties(Bridge.PID, properties).id();
        lane = ThreadLane.start("bridge-" + id.name());
        board = new ProblemBoard(context);
        services = new BridgeServices(gateway, new OsgiFrameworkView(context, configurations));
        Path stateFolder = DataDirectory.of(context).resolve("mqtt");
        supervisor = new BridgeSupervisor(
                connector, lane, board::show, settings -> new JsonBridge(settings, services, lane, stateFolder));
        bundleListener = event -> services.factsChanged();
        context.addBundleListener(bundleListener);
        listeners = List.of(
                context.registerService(DisplayListener.class, services::displayChanged, null),
                context.registerService(ConfigurationListener.class, event -> services.directoryChanged(), null));
    }

    /** Comes after the services have been bound, so the first link subscribes for the extensions before it says online. */
    @Activate
    @Modified
    void configure(Map<String, Object> properties) {
        supervisor.configure(ConfigEntry.ofProperties(Bridge.PID, properties));
    }

    /** Waits, though not for long: the next bridge can take over the session only once this one has left it. */
    @Deactivate
    void deactivate() {
        supervisor.stop().completeOnTimeout(false, 10, TimeUnit.SECONDS).join();
        context.removeBundleListener(bundleListener);
        listeners.forEach(ServiceRegistration::unregister);
        lane.close();
        board.close();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addDisplay(Display display) {
        services.add(display);
    }

    void removeDisplay(Display display) {
        services.remove(display);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addSimulation(Simulation simulation) {
        services.simulations().add(simulation);
    }

    void removeSimulation(Simulation simulation) {
        services.simulations().remove(simulation);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addProblems(Problems problems) {
        services.problems().add(problems);
    }

    void removeProblems(Problems problems) {
        services.problems().remove(problems);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addUpdate(InstalledUpdate update) {
        services.updates().add(update);
    }

    void removeUpdate(InstalledUpdate update) {
        services.updates().remove(update);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addJournal(Journal journal) {
        services.journals().add(journal);
    }

    void removeJournal(Journal journal) {
        services.journals().remove(journal);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addMonitor(FaultMonitor monitor) {
        services.monitors().add(monitor);
    }

    void removeMonitor(FaultMonitor monitor) {
        services.monitors().remove(monitor);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addExtension(BridgeExtension extension) {
        services.extensions().add(extension);
    }

    void removeExtension(BridgeExtension extension) {
        services.extensions().remove(extension);
    }
}
