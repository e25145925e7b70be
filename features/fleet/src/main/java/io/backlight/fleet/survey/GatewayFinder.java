package io.backlight.fleet.survey;

import io.backlight.api.Names;
import io.backlight.api.mqtt.Received;
import io.backlight.fleet.SurveyLink;
import io.backlight.fleet.survey.RetainedReader.Pace;
import io.backlight.fleet.survey.RetainedReader.Portion;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Gets the list of gateways from their retained {@code status}, which cannot be asked for in portions.
 *
 * <p>A broker drops what its queue has no room for, and tells no one. So the list is asked for a second time, and in
 * the same packet a marker: a topic known to be retained, which queues behind it. The list is whole if the marker
 * comes, and the list is the same as before.
 */
public final class GatewayFinder {
    private static final Log LOG = Log.of(GatewayFinder.class);
    private static final Duration FIRST_MESSAGE = Duration.ofMillis(500);
    private static final Duration MARKER = Duration.ofSeconds(2);
    private static final int PROOFS = 3;
    private static final int MARKER_CANDIDATES = 8;

    /** What a stock Mosquitto queues, less some room for other messages. */
    private static final int USUAL_QUEUE_LIMIT = 950;

    private final SurveyLink link;
    private final String root;
    private final SortedSet<String> ids = new TreeSet<>();

    /** Gateways that came or went while the list was read, and so may be in one reading and not in the next. */
    private final Set<String> changed = new HashSet<>();

    private record Reading(Set<String> retained, boolean marked) {}

    private GatewayFinder(SurveyLink link, String root) {
        this.link = link;
        this.root = root;
    }

    public static GatewayList find(SurveyLink link, String root) throws IOException {
        GatewayFinder finder = new GatewayFinder(link, root);
        SurveyCoverage coverage = finder.find();
        LOG.debug(() -> "found " + finder.ids.size() + " gateways: " + coverage);
        return new GatewayList(finder.ids, coverage);
    }

    private SurveyCoverage find() throws IOException {
        if (read(Optional.empty()).retained().isEmpty()) {
            ids.addAll(RollCall.take(link, root));
            // The first gateway may have come just now, or even during that reading, to a broker that keeps wildcards
            // informed.
            if (read(Optional.empty()).retained().isEmpty()
                    && (changed.isEmpty() || read(Optional.empty()).retained().isEmpty())) {
                return ids.isEmpty() ? SurveyCoverage.NOTHING_FOUND : SurveyCoverage.ONLINE_ONLY;
            }
        }
        Optional<String> marker = marker(Pace.BRISK);
        if (marker.isEmpty() && ids.size() >= USUAL_QUEUE_LIMIT) {
            marker = marker(Pace.PATIENT);
            if (marker.isEmpty()) {
                // Two readings that were cut at the same place would agree.
                return SurveyCoverage.LIST_CUT;
            }
        }
        for (int proof = 0; proof < PROOFS; proof++) {
            Set<String> before = new HashSet<>(ids);
            Reading again = read(marker);
            if (!again.marked()) {
                break;
            }
            before.removeAll(changed);
            again.retained().removeAll(changed);
            if (before.equals(again.retained())) {
                return SurveyCoverage.COMPLETE;
            }
        }
        return SurveyCoverage.LIST_CUT;
    }

    private Optional<String> marker(Pace pace) throws IOException {
        List<String> candidates = ids.stream()
                .limit(MARKER_CANDIDATES)
                .map(id -> root + "/" + id + "/info")
                .toList();
        Map<String, byte[]> found = new RetainedReader(link, RetainedReader.FEW_FILTERS)
                .read(candidates.stream().map(Portion::exact).toList(), pace, GatewayReader.USUAL_INFO_BYTES);
        return candidates.stream()
                .filter(topic -> found.getOrDefault(topic, new byte[0]).length > 0)
                .findFirst();
    }

    private Reading read(Optional<String> marker) throws IOException {
        String wildcard = root + "/+/status";
        List<String> filters = marker.map(topic -> List.of(wildcard, topic)).orElse(List.of(wildcard));
        link.cutPayloadsAt(GatewayReader.USUAL_INFO_BYTES);
        if (link.subscribe(filters).get(0) >= RetainedReader.FIRST_REFUSAL) {
            throw new SubscriptionRefusedException(wildcard);
        }
        Set<String> retained = new HashSet<>();
        boolean marked = marker.isEmpty();
        long lastNanos = link.nanoTime();
        while (true) {
            Duration quiet = !marked ? MARKER : retained.isEmpty() ? FIRST_MESSAGE : pauseAfter(retained.size());
            Optional<Received> next =
                    link.next(Duration.ofNanos(Math.max(0, lastNanos + quiet.toNanos() - link.nanoTime())));
            if (next.isEmpty()) {
                break;
            }
            Received message = next.get();
            if (message.replayed()) {
                lastNanos = link.nanoTime();
                marked |= marker.equals(Optional.of(message.topic()));
            }
            gatewayOf(message.topic()).ifPresent(id -> {
                (message.replayed() ? retained : changed).add(id);
                if (message.payload().length == 0) {
                    ids.remove(id);
                } else {
                    ids.add(id);
                }
            });
        }
        link.unsubscribe(filters);
        link.cutPayloadsAt(Integer.MAX_VALUE);
        return new Reading(retained, marked);
    }

    /** Some brokers send a long list in batches, and the marker between them. */
    private static Duration pauseAfter(int messages) {
        return Duration.ofMillis(Math.min(100 + messages, 1500));
    }

    private Optional<String> gatewayOf(String topic) {
        if (!topic.startsWith(root + "/")) {
            return Optional.empty();
        }
        String[] levels = topic.substring(root.length() + 1).split("/", -1);
        return levels.length == 2
                        && levels[1].equals("status")
                        && Names.objection(levels[0]).isEmpty()
                ? Optional.of(levels[0])
                : Optional.empty();
    }
}
