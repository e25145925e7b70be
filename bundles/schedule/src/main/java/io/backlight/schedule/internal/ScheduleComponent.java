package io.backlight.schedule.internal;

import io.backlight.api.automation.LevelSource;
import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.schedule.internal.timeline.Schedule;
import io.backlight.support.automation.CoverageAudit;
import io.backlight.support.log.ProblemBoard;
import java.time.InstantSource;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Offers one configured schedule as a {@link LevelSource}. A refused edit leaves the schedule as it was. */
@Component(
        configurationPid = ScheduleConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        service = {})
@Designate(ocd = ScheduleConfig.class, factory = true)
public final class ScheduleComponent {
    private record Running(ScheduleSource source, ScheduleTimer timer, ServiceRegistration<LevelSource> registration) {}

    private final BundleContext context;
    private final ScheduleServices services;
    private final PlanTopics topics;
    private final ProblemBoard refusals;
    private final ProblemBoard clockProblems;
    private final ProblemBoard coverageProblems;
    private @Nullable Running running;
    private volatile boolean stopped;

    @Activate
    public ScheduleComponent(
            BundleContext context,
            @Reference ScheduleServices services,
            @Reference PlanTopics topics,
            Map<String, Object> properties) {
        this.context = context;
        this.services = services;
        this.topics = topics;
        refusals = new ProblemBoard(context);
        clockProblems = new ProblemBoard(context);
        coverageProblems = new ProblemBoard(context);
        configure(properties);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        ConfigEntry entry = ConfigEntry.ofProperties(ScheduleConfig.PID, properties);
        Settings settings = new Settings(ScheduleConfig.class, entry);
        Schedule schedule = ScheduleReader.read(entry, settings);
        refusals.show(settings.problems());
        if (settings.problems().isEmpty()) {
            if (running == null) {
                running = start(entry.id().name(), schedule);
            }
            running.source().use(schedule);
            services.lane.execute(Lane.Priority.COMMAND, running.timer()::check);
        }
    }

    @Deactivate
    void deactivate(int reason) {
        stopped = true;
        if (running != null) {
            services.lane.execute(Lane.Priority.COMMAND, running.timer()::stop);
            running.registration().unregister();
            topics.remove(running.source(), reason == ComponentConstants.DEACTIVATION_REASON_CONFIGURATION_DELETED);
        }
        refusals.close();
        clockProblems.close();
        coverageProblems.close();
    }

    private Running start(String name, Schedule schedule) {
        ScheduleSource source = new ScheduleSource(name, schedule, InstantSource.system(), services.clockTrust);
        source.addListener(
                () -> clockProblems.show(source.clockProblem().stream().toList()));
        // The first plan loads the sun's classes, which is no work for a bus's thread.
        source.today();
        topics.add(source);
        auditLater(source);
        return new Running(
                source,
                new ScheduleTimer(source, services.lane, InstantSource.system(), ScheduleTimer.CLOCK_CHECK),
                context.registerService(LevelSource.class, source, null));
    }

    private void auditLater(ScheduleSource source) {
        services.lane.schedule(Lane.Priority.POLL, CoverageAudit.PERIOD.toNanos(), () -> {
            if (!stopped) {
                auditLater(source);
                coverageProblems.show(source.problems(services.audit()));
            }
        });
    }
}
