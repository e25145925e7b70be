package io.backlight.ambient.internal;

import io.backlight.api.journal.Journal;
import io.backlight.support.container.ConfiguredNames;
import io.backlight.support.lane.ThreadLane;
import java.time.InstantSource;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Runs a {@link SilenceSweep} for each journal that comes, sensor or no sensor. Its thread ends with the sweep. */
@Component(service = {})
public final class SilenceSweepComponent {
    private final ThreadLane lane = ThreadLane.start("silence-sweep");

    @Activate
    public SilenceSweepComponent(
            BundleContext context, @Reference Journal journal, @Reference ConfigurationAdmin admin) {
        ConfiguredNames sensors = new ConfiguredNames(context, admin, AmbientConfig.PID);
        new SilenceSweep(journal, lane, InstantSource.system(), sensors::names, lane::close).start();
    }

    @Deactivate
    void deactivate() {
        lane.close();
    }
}
