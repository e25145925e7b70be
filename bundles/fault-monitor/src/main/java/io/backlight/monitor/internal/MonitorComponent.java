package io.backlight.monitor.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.journal.Journal;
import io.backlight.monitor.internal.poll.Poller;
import io.backlight.monitor.internal.watch.DisplayWatches;
import io.backlight.support.container.ConfiguredNames;
import io.backlight.support.container.InstanceNames;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.ConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/**
 * Watches every display for as long as there is a journal. While there is none, or no monitor, each display keeps its
 * own readings, so replacing either bundle loses nothing.
 */
@Component(immediate = true, configurationPid = MonitorConfig.PID)
@Designate(ocd = MonitorConfig.class)
public final class MonitorComponent implements FaultMonitor, ConfigurationListener {
    private final ThreadLane lane = ThreadLane.start("monitor");
    private final ProblemBoard problems;
    private final Poller poller;
    private final DisplayWatches watches;
    private final InstanceNames names;
    private volatile int flapLimit = MonitorValidator.flapLimit(settings(Map.of()));

    @Activate
    public MonitorComponent(
            BundleContext context,
            @Reference Journal journal,
            @Reference Poller poller,
            @Reference ConfigurationAdmin admin,
            Map<String, Object> properties) {
        this.poller = poller;
        names = new InstanceNames(admin, Display.PID);
        problems = new ProblemBoard(context);
        watches = new DisplayWatches(
                journal,
                lane,
                InstantSource.system(),
                () -> flapLimit,
                new ConfiguredNames(context, admin, Display.PID)::names);
        modified(properties);
        watches.start();
    }

    @Modified
    void modified(Map<String, Object> properties) {
        Settings settings = settings(properties);
        int limit = MonitorValidator.flapLimit(settings);
        problems.show(settings.problems());
        if (settings.problems().isEmpty()) {
            flapLimit = limit;
        }
    }

    @Deactivate
    void deactivate() {
        watches.close();
        lane.close();
        problems.close();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addDisplay(Display display) {
        watches.add(display);
    }

    void removeDisplay(Display display) {
        watches.remove(display);
    }

    @Override
    public void configurationEvent(ConfigurationEvent event) {
        names.deletedBy(event).ifPresent(watches::configurationDeleted);
    }

    @Override
    public Optional<Counters> counters(String display) {
        return watches.counters(display);
    }

    @Override
    public OptionalInt pollMillis(String display) {
        return poller.pollMillis(display);
    }

    private static Settings settings(Map<String, Object> properties) {
        return new Settings(MonitorConfig.class, ConfigEntry.ofProperties(MonitorConfig.PID, properties));
    }
}
