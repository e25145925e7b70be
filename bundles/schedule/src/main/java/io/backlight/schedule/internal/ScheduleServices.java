package io.backlight.schedule.internal;

import io.backlight.api.automation.LevelSource;
import io.backlight.api.display.Display;
import io.backlight.support.automation.CoverageAudit;
import io.backlight.support.lane.ThreadLane;
import java.nio.file.Path;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** What all schedules share. It is a delayed component, so its thread runs only while there is a schedule. */
@Component(service = ScheduleServices.class)
public final class ScheduleServices {
    final ThreadLane lane = ThreadLane.start("schedules");
    final ClockTrust clockTrust = ClockTrust.of(Path.of("/"), lane::nanoTime);

    @Reference
    private volatile List<Display> displays = List.of();

    @Reference
    private volatile List<LevelSource> sources = List.of();

    CoverageAudit audit() {
        return CoverageAudit.of(displays, sources);
    }

    @Deactivate
    void deactivate() {
        lane.close();
    }
}
