package io.backlight.mqtt.update.internal.trial;

import io.backlight.api.bus.Lane;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.mqtt.update.internal.protocol.UpdateReplies;
import io.backlight.mqtt.update.internal.trial.LauncherStatus.AttemptResult;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the launcher's results into events. A note that goes into the journal with them names the last one, so each is
 * an event once, whichever updater or run of the gateway comes upon it. Confined to the lane.
 */
public final class ResultEvents {
    private static final String NOTE = "update:reported";
    private static final Duration RETRY = Duration.ofSeconds(1);

    private final LauncherClient launcher;
    private final Lane lane;
    private @Nullable Journal journal;
    private boolean appending;

    public ResultEvents(LauncherClient launcher, Lane lane) {
        this.launcher = launcher;
        this.lane = lane;
    }

    public void use(@Nullable Journal present) {
        journal = present;
        catchUp();
    }

    public void catchUp() {
        List<AttemptResult> results = launcher.status().results().stream()
                .filter(result -> !result.result().equals("refused"))
                .toList();
        if (journal == null || appending || results.isEmpty()) {
            return;
        }
        List<String> attempts = results.stream().map(AttemptResult::attempt).toList();
        int next = attempts.lastIndexOf(journal.notes().getOrDefault(NOTE, "")) + 1;
        if (next < results.size()) {
            appending = true;
            journal.append(
                            results.stream().skip(next).map(ResultEvents::event).toList(),
                            Map.of(NOTE, attempts.get(attempts.size() - 1)))
                    .whenComplete((nothing, failure) ->
                            lane.schedule(Lane.Priority.COMMAND, failure == null ? 0 : RETRY.toNanos(), () -> {
                                appending = false;
                                catchUp();
                            }));
        }
    }

    private static Occurrence event(AttemptResult result) {
        FaultType type = result.result().equals("installed") ? FaultType.UPDATE_INSTALLED : FaultType.UPDATE_REVERTED;
        return Occurrence.raised(result.time(), null, Fault.of(type))
                .withDetail(UpdateReplies.shortened(result.detail()));
    }
}
