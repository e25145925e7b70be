package io.backlight.schedule.internal.report;

import io.backlight.schedule.internal.rule.Rule;
import io.backlight.schedule.internal.timeline.DayPlan;
import io.backlight.schedule.internal.timeline.LevelMix;
import io.backlight.schedule.internal.timeline.Stretch;
import io.backlight.support.json.Json;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A day's plan as the payload of a display's {@code plan} topic. */
public final class PlanJson {
    private PlanJson() {}

    public static byte[] write(String schedule, DayPlan plan) {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("schedule", schedule);
        members.put("zone", plan.zone().getId());
        members.put("date", plan.date().toString());
        members.put("start", plan.start());
        members.put("end", plan.end());
        members.put(
                "changes",
                plan.stretches().stream().map(stretch -> change(plan, stretch)).toList());
        members.put(
                "points",
                plan.stretches().stream()
                        .flatMap(stretch -> points(plan, stretch))
                        .toList());
        return Json.write(members);
    }

    private static Map<String, @Nullable Object> change(DayPlan plan, Stretch stretch) {
        Rule rule = stretch.rule();
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        members.put("time", stretch.start().time());
        members.put("at", PlanText.clock(stretch.start().time(), plan.zone()));
        members.put("rule", rule.name());
        members.put("level", rule.percent() == null ? rule.levelText() : rule.percent());
        members.put("over", rule.fade().isZero() ? null : rule.fade().toSeconds());
        members.put("carried", plan.isCarriedOver(stretch) ? true : null);
        return members;
    }

    /** The corners of the level's line within the day, so that a reader need know nothing of rules. */
    private static Stream<List<Object>> points(DayPlan plan, Stretch stretch) {
        return Stream.of(
                        stretch.start().time(),
                        stretch.settles(),
                        Objects.requireNonNullElse(stretch.end(), plan.end()))
                .map(time -> time.isBefore(plan.start()) ? plan.start() : time)
                .map(time -> time.isAfter(plan.end()) ? plan.end() : time)
                .distinct()
                .map(time -> {
                    LevelMix level = stretch.levelAt(time);
                    return List.of(
                            Duration.between(plan.start(), time).toSeconds(),
                            level.needsSensor() ? Json.Null.VALUE : Math.round(level.percent(0) * 100) / 100.0);
                });
    }
}
