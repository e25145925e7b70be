package io.backlight.mqtt.update.internal.trial;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.mqtt.update.internal.protocol.UpdateReplies;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Tells the launcher what a set on trial still lacks. It passes once the displays and the broker have stayed up for a
 * while, the chips have been read, a request has come in, and the broker has taken a message. Confined to the lane.
 */
public final class TrialJudge {
    private static final Log LOG = Log.of(TrialJudge.class);
    private static final int MAX_NAMED = 3;

    private final LauncherClient launcher;
    private final DisplayCheck displays;
    private final Lane lane;
    private final Map<String, Bridge> connected = new HashMap<>();
    private String attempt = "";
    private long soundSinceNanos;

    /** Stays set once the proof is given, as a second would take the verdict back before the launcher has seen it. */
    private boolean proving;

    private boolean hasJournal;

    /** The bridges over which a request has come since the trial began. */
    private final Set<String> heard = new HashSet<>();

    public TrialJudge(LauncherClient launcher, DisplayCheck displays, Lane lane) {
        this.launcher = launcher;
        this.displays = displays;
        this.lane = lane;
    }

    public void connected(Bridge bridge) {
        connected.put(bridge.name(), bridge);
    }

    public void lost(Bridge bridge) {
        connected.remove(bridge.name(), bridge);
    }

    public void heard(String bridge) {
        heard.add(bridge);
    }

    public void journalPresent(boolean present) {
        hasJournal = present;
    }

    /** To be called at intervals while a set is on trial. */
    public void look(LauncherStatus status) {
        if (!status.attempt().equals(attempt)) {
            attempt = status.attempt();
            soundSinceNanos = lane.nanoTime();
            proving = false;
            heard.clear();
        }
        try {
            judge(TrialDemands.ofNote(status.note()));
        } catch (JsonException e) {
            lacks(attempt, "the new updater cannot read the terms of the trial: " + e.getMessage());
        }
    }

    private void judge(TrialDemands demands) {
        Bridge bridge = connected.get(demands.bridge());
        if (bridge == null) {
            lacks(attempt, "the broker of backlight.mqtt-" + demands.bridge() + " was not back");
        } else if (!hasJournal) {
            lacks(attempt, "the journal was not back");
        } else if (coversAll(displays.available(), demands)
                && !proving
                && lane.nanoTime() - soundSinceNanos >= demands.steady().toNanos()
                && coversAll(displays.answering(), demands)) {
            if (heard.contains(bridge.name())) {
                prove(bridge);
            } else {
                // A set that speaks and does not listen could never be replaced from afar.
                launcher.report(attempt, "no request had come in; let `backlight update` run to its end");
            }
        }
    }

    /** A broker that lets the gateway in, but takes nothing from it, is not back. */
    private void prove(Bridge bridge) {
        String proved = attempt;
        long since = soundSinceNanos;
        proving = true;
        launcher.report(proved, "the broker had not answered");
        UpdateReplies.announce(bridge, Map.of("attempt", proved, "result", "trial"))
                .thenAccept(delivery -> lane.execute(Lane.Priority.COMMAND, () -> {
                    if (delivery != Delivery.ACCEPTED) {
                        lacks(proved, "the broker took no message on " + bridge.adminTopic("update/reply"));
                    } else if (since == soundSinceNanos) {
                        launcher.report(proved, "");
                    }
                }));
    }

    private boolean coversAll(Set<String> working, TrialDemands demands) {
        List<String> missing = demands.displays().stream()
                .filter(name -> !working.contains(name))
                .toList();
        if (!missing.isEmpty()) {
            String named = missing.stream().limit(MAX_NAMED).collect(Collectors.joining(", "));
            lacks(
                    attempt,
                    "displays that had worked did not answer: " + named
                            + (missing.size() > MAX_NAMED ? " and " + (missing.size() - MAX_NAMED) + " more" : ""));
        }
        return missing.isEmpty();
    }

    private void lacks(String which, String what) {
        LOG.trace(() -> "On trial: " + what);
        soundSinceNanos = lane.nanoTime();
        proving = false;
        launcher.report(which, what);
    }
}
