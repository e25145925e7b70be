package io.backlight.schedule.internal;

import io.backlight.api.automation.Coverage;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayListener;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.schedule.internal.report.PlanJson;
import io.backlight.schedule.internal.timeline.DayPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Keeps today's plan on the retained {@code plan} topic of each display that has a schedule, on every bridge. It runs
 * without a schedule too, to remove the plan of one that was deleted. It has no thread of its own.
 */
@Component(
        immediate = true,
        service = {PlanTopics.class, BridgeExtension.class, DisplayListener.class})
public final class PlanTopics implements BridgeExtension, DisplayListener {
    private static final byte[] NO_PLAN = {};

    /** What a schedule last had to say. */
    private static final class Published {
        @Nullable
        DayPlan plan;

        @Nullable
        Coverage coverage;

        byte[] payload = NO_PLAN;
    }

    private final Map<LevelSource, Published> schedules = new HashMap<>();
    private final Map<String, List<String>> groupsByDisplay = new HashMap<>();
    private final Map<String, byte[]> payloadByDisplay = new HashMap<>();
    private final List<Bridge> bridges = new ArrayList<>();

    synchronized void add(ScheduleSource source) {
        schedules.put(source, new Published());
        source.addListener(() -> update(source));
        update(source);
    }

    /** The plan stays at the broker unless the schedule was deleted: its bundle may only be being replaced. */
    synchronized void remove(ScheduleSource source, boolean deleted) {
        schedules.remove(source);
        if (deleted) {
            groupsByDisplay.keySet().forEach(this::review);
        }
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    synchronized void addDisplay(Display display) {
        groupsByDisplay.put(display.name(), display.info().groups());
        review(display.name());
    }

    synchronized void removeDisplay(Display display) {
        groupsByDisplay.remove(display.name());
        payloadByDisplay.remove(display.name());
    }

    @Override
    public synchronized void changed(Display display) {
        List<String> groups = display.info().groups();
        List<String> before = groupsByDisplay.replace(display.name(), groups);
        if (before != null && !before.equals(groups)) {
            review(display.name());
        }
    }

    @Override
    public synchronized Optional<Attachment> attach(Bridge bridge) {
        bridges.add(bridge);
        payloadByDisplay.forEach((display, payload) -> retain(bridge, display, payload));
        return Optional.of(new Attachment() {
            @Override
            public List<String> filters() {
                return List.of();
            }

            @Override
            public void received(Received message) {
                // It subscribes to nothing.
            }

            @Override
            public void detached() {
                detach(bridge);
            }
        });
    }

    private synchronized void detach(Bridge bridge) {
        bridges.remove(bridge);
    }

    private synchronized void update(ScheduleSource source) {
        Published last = schedules.get(source);
        DayPlan plan = source.today().orElse(null);
        if (last != null
                && !(Objects.equals(plan, last.plan) && source.coverage().equals(last.coverage))) {
            last.plan = plan;
            last.coverage = source.coverage();
            last.payload = plan == null ? NO_PLAN : PlanJson.write(source.name(), plan);
            groupsByDisplay.keySet().forEach(this::review);
        }
    }

    private void review(String display) {
        List<String> groups = groupsByDisplay.getOrDefault(display, List.of());
        byte[] payload = LevelSource.find(LevelSource.Kind.SCHEDULE, display, groups, schedules.keySet())
                .map(schedules::get)
                .map(published -> published.payload)
                .orElse(NO_PLAN);
        if (!Arrays.equals(payload, payloadByDisplay.put(display, payload))) {
            bridges.forEach(bridge -> retain(bridge, display, payload));
        }
    }

    private static void retain(Bridge bridge, String display, byte[] payload) {
        bridge.retain(display, bridge.displayTopic(display) + "/plan", payload);
    }
}
