package io.backlight.schedule.internal;

import io.backlight.api.Text;
import io.backlight.api.automation.Coverage;
import io.backlight.api.automation.Demand;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.schedule.internal.report.PlanText;
import io.backlight.schedule.internal.rule.Rule;
import io.backlight.schedule.internal.timeline.DayPlan;
import io.backlight.schedule.internal.timeline.Schedule;
import io.backlight.schedule.internal.timeline.Stretch;
import io.backlight.schedule.internal.timeline.StretchDemand;
import io.backlight.support.automation.AbstractLevelSource;
import io.backlight.support.automation.CoverageAudit;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One schedule, as the displays' arbiter sees it. What it wants follows from the clock alone. */
final class ScheduleSource extends AbstractLevelSource {

    /** How long a light sensor that starts together with the schedule is waited for. */
    private static final Duration SENSOR_WAIT = Duration.ofSeconds(4);

    private record Planned(Schedule schedule, DayPlan plan) {}

    private final InstantSource wallClock;
    private final ClockTrust trust;
    private volatile Schedule schedule;
    private volatile @Nullable Planned planned;
    private volatile boolean awaitsSensor = true;

    /** All that a demand depends on, other than the way along a ramp. Listeners are told when it changes. */
    record Phase(
            Schedule schedule,
            @Nullable LocalDate date,
            @Nullable Instant ends,
            boolean awaitsSensor) {}

    ScheduleSource(String name, Schedule schedule, InstantSource wallClock, ClockTrust trust) {
        super(Kind.SCHEDULE, name);
        this.schedule = schedule;
        this.wallClock = wallClock;
        this.trust = trust;
    }

    void use(Schedule edited) {
        schedule = edited;
    }

    /** The plan for the present day; empty while the clock is not set. */
    Optional<DayPlan> today() {
        return planFor(wallClock.instant());
    }

    Phase phase(Instant now, Duration running) {
        awaitsSensor = schedule.usesSensor() && running.compareTo(SENSOR_WAIT) < 0;
        Optional<DayPlan> today = planFor(now);
        Optional<Instant> ends = today.flatMap(
                plan -> plan.at(now).flatMap(stretch -> stretch.legEnd(now)).or(() -> plan.nextStart(now)));
        return new Phase(schedule, today.map(DayPlan::date).orElse(null), ends.orElse(null), awaitsSensor);
    }

    /** What keeps the schedule from doing as it says, for a reason outside its own configuration. */
    List<Problem> problems(CoverageAudit audit) {
        List<Problem> problems = new ArrayList<>(audit.problems(this, fileName()));
        if (schedule.usesSensor()) {
            audit.displaysOf(this).stream()
                    .filter(display -> audit.chosen(Kind.AMBIENT, display).isEmpty())
                    .forEach(display -> problems.add(new Problem(
                            fileName(),
                            "",
                            "a rule says ambient, but display " + Text.quote(display)
                                    + " has no light sensor; name it in a backlight.ambient-<name>.cfg")));
        }
        return problems;
    }

    Optional<Problem> clockProblem() {
        return trust.doubt(wallClock.instant())
                .map(why -> new Problem(
                        fileName(),
                        "",
                        "the clock is not set (" + why
                                + "), so the displays keep their level; set it, or give the gateway a time server"));
    }

    @Override
    public Coverage coverage() {
        return schedule.coverage();
    }

    @Override
    public Demand demand(@Nullable Demand sensor) {
        Instant now = wallClock.instant();
        String subject = "schedule " + Text.quote(name());
        DayPlan plan = planFor(now).orElse(null);
        if (plan == null) {
            return new Demand(
                    Kind.SCHEDULE, Demand.NoLevel.KEEP, subject + " waits for the clock to be set", null, null);
        }
        Instant next = plan.nextStart(now).orElse(null);
        Stretch stretch = plan.at(now).orElse(null);
        if (stretch == null) {
            return new Demand(
                    Kind.SCHEDULE, Demand.NoLevel.KEEP, "no rule of " + subject + " has begun yet", null, next);
        }
        Demand.Light withoutSensor = awaitsSensor ? Demand.NoLevel.PENDING : Demand.NoLevel.KEEP;
        Rule rule = stretch.rule();
        boolean sensed = rule.percent() == null;
        String reason = "rule " + Text.quote(rule.name()) + " of " + subject + " says " + rule.levelText();
        if (sensed) {
            reason += sensor == null ? ", but the display has no light sensor" : ", and " + sensor.reason();
        }
        return new Demand(
                sensed ? Kind.AMBIENT : Kind.SCHEDULE,
                StretchDemand.light(stretch, now, sensor == null ? withoutSensor : sensor.light()),
                reason,
                stretch.start().time(),
                next);
    }

    @Override
    public List<String> describe() {
        return today().map(plan -> PlanText.lines(name(), plan, List.of("->")))
                .orElseGet(() -> List.of(demand(null).reason()));
    }

    private String fileName() {
        return new ConfigId(ScheduleConfig.PID, name()).fileName();
    }

    /** Two threads may work out the same plan at once, which does no harm. */
    private Optional<DayPlan> planFor(Instant now) {
        if (trust.doubt(now).isPresent()) {
            return Optional.empty();
        }
        Schedule current = schedule;
        Planned known = planned;
        if (known == null || !known.schedule().equals(current) || !known.plan().contains(now)) {
            DayPlan plan = current.plan(LocalDate.ofInstant(now, current.zone()));
            // Where the clocks go back over midnight, the old date comes again after the new day has begun.
            known = new Planned(
                    current,
                    plan.contains(now) ? plan : current.plan(plan.date().plusDays(1)));
            planned = known;
        }
        return Optional.of(known.plan());
    }
}
