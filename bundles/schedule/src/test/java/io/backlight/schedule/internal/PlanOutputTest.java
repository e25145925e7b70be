package io.backlight.schedule.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.schedule.internal.report.PlanJson;
import io.backlight.schedule.internal.timeline.DayPlan;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlanOutputTest {
    private static final String RULES =
            "rules = Mon-Sat 07:30 -> 80; Sun 12:00 -> ambient; 18:00 -> 40 over 10m; 23:00 -> off over 2h";

    @Test
    void printsADaysChangesForEachDisplayThatFollowsTheSchedule() {
        List<ConfigEntry> files = List.of(
                ScheduleFiles.entry("backlight.display-lobby", "groups = indoor"),
                ScheduleFiles.entry("backlight.display-roof", "groups = outdoor"),
                ScheduleFiles.entry(
                        "backlight.schedule-shop", "groups = indoor", "displays = gate", "zone = Asia/Tokyo", RULES));

        assertThat(new PlanPrinter(() -> files).apply(LocalDate.of(2026, 6, 21)))
                .containsExactly(
                        "# Schedule shop on sunday 2026-06-21 in Asia/Tokyo",
                        "# The day begins under rule #4 of 2026-06-20: off over 2h",
                        "12:00 gate ambient  (rule #2)",
                        "12:00 lobby ambient  (rule #2)",
                        "18:00 gate 40 over 10m  (rule #3)",
                        "18:00 lobby 40 over 10m  (rule #3)",
                        "23:00 gate off over 2h  (rule #4)",
                        "23:00 lobby off over 2h  (rule #4)");
    }

    @Test
    void thePayloadHasTheChangesAndTheLineThatTheyMake() {
        DayPlan plan = ScheduleFiles.schedule("zone = UTC", RULES).plan(LocalDate.of(2026, 6, 21));

        assertThat(new String(PlanJson.write("shop", plan), StandardCharsets.UTF_8).replace('"', '\''))
                .startsWith("{'schedule':'shop','zone':'UTC','date':'2026-06-21','start':'2026-06-21T00:00:00.000Z',")
                .contains(
                        "[{'time':'2026-06-20T23:00:00.000Z','at':'23:00','rule':'#4','level':0,'over':7200,'carried':true},")
                .contains("'at':'12:00','rule':'#2','level':'ambient'}")
                .endsWith(
                        "'points':[[0,20],[3600,0],[43200,0],[43200,null],[64800,null],[64800,null],[65400,40],[82800,40],"
                                + "[82800,40],[86400,20]]}");
    }
}
