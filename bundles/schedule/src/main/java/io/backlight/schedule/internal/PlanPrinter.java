package io.backlight.schedule.internal;

import io.backlight.api.Text;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import io.backlight.schedule.internal.report.PlanText;
import io.backlight.schedule.internal.timeline.Schedule;
import io.backlight.support.automation.CoverageAudit;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * The work of {@code --plan}. The launcher shares no classes with bundles, so it finds this by its property. It exists
 * only where the config bundle offers the files that it has checked, which it does in no running gateway.
 */
@Component(service = Function.class, property = "backlight.plan=true")
public final class PlanPrinter implements Function<LocalDate, List<String>> {
    private final Supplier<Collection<ConfigEntry>> configurations;

    @Activate
    public PlanPrinter(@Reference(target = "(backlight.check=true)") Supplier<Collection<ConfigEntry>> configurations) {
        this.configurations = configurations;
    }

    @Override
    public List<String> apply(LocalDate date) {
        Map<String, List<String>> groupsByDisplay = new TreeMap<>();
        Map<LevelSource, Schedule> schedules = new LinkedHashMap<>();
        for (ConfigEntry entry : configurations.get()) {
            Settings settings = new Settings(ScheduleConfig.class, entry);
            if (entry.id().pid().equals(Display.PID)) {
                groupsByDisplay.put(entry.id().name(), settings.list("groups"));
            } else if (entry.id().pid().equals(ScheduleConfig.PID)) {
                Schedule schedule = ScheduleReader.read(entry, settings);
                schedules.put(
                        new ScheduleSource(entry.id().name(), schedule, InstantSource.system(), ClockTrust.BY_YEAR),
                        schedule);
            }
        }
        if (schedules.isEmpty()) {
            return List.of("# There is no schedule; add a file " + ScheduleConfig.PID + "-<name>.cfg");
        }

        // A schedule can be tried out before its displays have files; the check names those.

        schedules
                .values()
                .forEach(schedule ->
                        schedule.coverage().displays().forEach(name -> groupsByDisplay.putIfAbsent(name, List.of())));
        CoverageAudit named = new CoverageAudit(groupsByDisplay, schedules.keySet());

        List<String> lines = new ArrayList<>();
        schedules.forEach((source, schedule) ->
                lines.addAll(PlanText.lines(source.name(), schedule.plan(date), named.displaysOf(source))));
        return lines.stream().map(Text::oneLine).toList();
    }
}
