package io.backlight.fleet.survey;

import io.backlight.api.Names;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.SurveyLink;
import io.backlight.fleet.survey.GatewayReport.DisplayReport;
import io.backlight.fleet.survey.RetainedReader.Pace;
import io.backlight.fleet.survey.RetainedReader.Portion;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Reads gateways a few at a time, so that the memory needed does not grow with the fleet. Each one's {@code info} says
 * what else must come, so a loss is noticed.
 */
public final class GatewayReader {
    /** A longer state counts as missing. */
    public static final int MAX_STATE_BYTES = 16 * 1024;

    /** A gateway with a longer {@code info} is read by itself. */
    static final int USUAL_INFO_BYTES = 64 * 1024;

    private static final int GATEWAYS_AT_ONCE = 100;
    private static final int DISPLAYS_AT_ONCE = 1000;
    private static final int RETRIED_AT_ONCE = 10;

    /** The displays of a larger gateway are asked for one by one. */
    private static final int MAX_DISPLAYS_BY_WILDCARD = 150;

    private static final byte[] NOTHING = {};

    /** How much of each gateway to read. */
    public enum Depth {
        INFO,
        STATES
    }

    private final RetainedReader retained;
    private final String root;
    private final boolean wildcardsWork;
    private final BiConsumer<String, byte[]> unusable;

    public GatewayReader(SurveyLink link, String root, boolean wildcardsWork) {
        this(link, root, wildcardsWork, (topic, payload) -> {});
    }

    /** {@code unusable} is told the topic and payload of each message that is too long or malformed, at each try. */
    public GatewayReader(SurveyLink link, String root, boolean wildcardsWork, BiConsumer<String, byte[]> unusable) {
        this.unusable = unusable;
        retained = new RetainedReader(link, wildcardsWork ? RetainedReader.MANY_FILTERS : RetainedReader.FEW_FILTERS);
        this.root = root;
        this.wildcardsWork = wildcardsWork;
    }

    /**
     * Reports each gateway, and once more if more of it came at a second try.
     *
     * @return the gateways of which a part is missing, though they are not known to be offline
     */
    public SortedSet<String> read(Collection<String> ids, Depth depth, Consumer<GatewayReport> reports)
            throws IOException {
        List<GatewayStanding> partial = new ArrayList<>();
        for (List<String> chunk : chunks(List.copyOf(ids), GATEWAYS_AT_ONCE)) {
            readOnce(chunk, depth, Pace.BRISK, USUAL_INFO_BYTES, report -> {
                reports.accept(report);
                if (!isWhole(report, depth)) {
                    partial.add(new GatewayStanding(report.id(), report.isOffline()));
                }
            });
        }
        SortedSet<String> unread = new TreeSet<>();
        partial.stream().filter(each -> !each.offline()).forEach(each -> unread.add(each.id()));
        partial.sort((one, other) -> Boolean.compare(one.offline(), other.offline()));
        for (List<String> chunk :
                chunks(partial.stream().map(GatewayStanding::id).toList(), RETRIED_AT_ONCE)) {
            List<String> mended = new ArrayList<>();
            readOnce(chunk, depth, Pace.PATIENT, USUAL_INFO_BYTES, report -> {
                if (isWhole(report, depth)) {
                    reports.accept(report);
                    mended.add(report.id());
                }
            });
            if (mended.isEmpty()) {
                // Then nothing was dropped or late: the broker lacks it or withholds it.
                break;
            }
            unread.removeAll(Set.copyOf(mended));
        }
        return unread;
    }

    /** The retained states of displays, each given as its gateway and its name. Those without one are left out. */
    public Map<List<String>, JsonValue> readStates(Collection<List<String>> displays) throws IOException {
        Map<String, List<String>> byTopic = new HashMap<>();
        displays.forEach(display -> byTopic.put(topic(display.get(0), display.get(1), "state"), display));
        Map<String, byte[]> payloads =
                retained.read(byTopic.keySet().stream().map(Portion::exact).toList(), Pace.BRISK, MAX_STATE_BYTES);
        Map<List<String>, JsonValue> states = new HashMap<>();
        byTopic.forEach((topic, display) -> states.put(display, json(payloads, topic, MAX_STATE_BYTES)));
        states.values().removeIf(state -> !state.isPresent());
        return states;
    }

    /** The retained availability of displays, given in the same way. It is empty for those that have none. */
    public Map<List<String>, String> readAvailabilities(Collection<List<String>> displays) throws IOException {
        Map<String, List<String>> byTopic = new HashMap<>();
        displays.forEach(display -> byTopic.put(topic(display.get(0), display.get(1), "availability"), display));
        Map<String, byte[]> payloads =
                retained.read(byTopic.keySet().stream().map(Portion::exact).toList(), Pace.THOROUGH, MAX_STATE_BYTES);
        Map<List<String>, String> found = new HashMap<>();
        byTopic.forEach((topic, display) -> found.put(display, presence(payloads, topic)));
        return found;
    }

    /** Says which gateways could not be read, and what to do. */
    public static String explainUnread(Collection<String> unread) {
        return (unread.size() == 1 ? "the gateway " : unread.size() + " gateways, such as ")
                + unread.iterator().next() + (unread.size() == 1 ? "" : ",")
                + " could not be read in full; check that this user may read info and display/#, that the broker"
                + " retains messages, and that those are neither malformed nor too large";
    }

    private record GatewayStanding(String id, boolean offline) {}

    private static boolean isWhole(GatewayReport report, Depth depth) {
        return report.info().isPresent()
                && (depth == Depth.INFO
                        || (report.displays().size() >= GatewayReport.displayCount(report.info())
                                && report.displays().values().stream().allMatch(DisplayReport::isKnown)));
    }

    private void readOnce(List<String> ids, Depth depth, Pace pace, int infoBytes, Consumer<GatewayReport> reports)
            throws IOException {
        List<Portion> portions = new ArrayList<>();
        for (String id : ids) {
            portions.add(Portion.exact(topic(id, "status")));
            portions.add(Portion.exact(topic(id, "info")));
        }
        Map<String, byte[]> gatewayTopics = retained.read(portions, pace, infoBytes);
        Map<String, JsonValue> infos = new LinkedHashMap<>();
        long displays = 0;
        for (String id : ids) {
            if (gatewayTopics.getOrDefault(topic(id, "info"), NOTHING).length > infoBytes) {
                readOnce(List.of(id), depth, pace, Integer.MAX_VALUE, reports);
                continue;
            }
            JsonValue info = json(gatewayTopics, topic(id, "info"), infoBytes);
            infos.put(id, info);
            displays += Math.max(
                    info.get("displays").items().size(), Math.min(GatewayReport.displayCount(info), DISPLAYS_AT_ONCE));
            if (displays >= DISPLAYS_AT_ONCE) {
                readDisplays(infos, gatewayTopics, depth, pace).forEach(reports);
                infos.clear();
                displays = 0;
            }
        }
        readDisplays(infos, gatewayTopics, depth, pace).forEach(reports);
    }

    private List<GatewayReport> readDisplays(
            Map<String, JsonValue> infos, Map<String, byte[]> gatewayTopics, Depth depth, Pace pace)
            throws IOException {
        List<Portion> portions = new ArrayList<>();
        if (depth == Depth.STATES) {
            infos.forEach((id, info) -> portions.addAll(displayPortions(id, info, pace)));
        }
        Map<String, byte[]> displayTopics = retained.read(portions, pace, MAX_STATE_BYTES);
        Map<String, SortedSet<String>> names = displayNames(displayTopics);

        List<GatewayReport> reports = new ArrayList<>();
        for (Map.Entry<String, JsonValue> gateway : infos.entrySet()) {
            String id = gateway.getKey();
            JsonValue info = gateway.getValue();
            SortedSet<String> all = names.getOrDefault(id, new TreeSet<>());
            all.addAll(GatewayReport.listedDisplays(info).keySet());
            SortedMap<String, DisplayReport> displays = new TreeMap<>();
            for (String name : all) {
                displays.put(
                        name,
                        new DisplayReport(
                                presence(displayTopics, topic(id, name, "availability")),
                                json(displayTopics, topic(id, name, "state"), MAX_STATE_BYTES)));
            }
            // With no listed display to wait for, nothing shows that the wildcard has been answered.
            boolean exhaustive = wildcardsWork
                    && fitsWildcard(info, pace)
                    && GatewayReport.listedDisplays(info).keySet().stream()
                            .anyMatch(name -> displayTopics.containsKey(topic(id, name, "state")));
            reports.add(
                    new GatewayReport(id, presence(gatewayTopics, topic(id, "status")), info, displays, exhaustive));
        }
        return reports;
    }

    private List<Portion> displayPortions(String id, JsonValue info, Pace pace) {
        Set<String> names = GatewayReport.listedDisplays(info).keySet();
        long count = GatewayReport.displayCount(info);
        List<Portion> portions = new ArrayList<>();
        if (wildcardsWork && (fitsWildcard(info, pace) || names.size() < count || names.isEmpty())) {
            // Where the names are not known, only a pause tells the end.
            boolean named = names.size() >= count;
            portions.add(new Portion(
                    topic(id, "+", "availability"),
                    Math.min(count, Integer.MAX_VALUE),
                    payloads ->
                            names.stream().allMatch(name -> payloads.containsKey(topic(id, name, "availability")))));
            portions.add(new Portion(
                    topic(id, "+", "state"),
                    Math.min(count, Integer.MAX_VALUE),
                    payloads -> named
                            && names.stream()
                                    .allMatch(name -> hasState(id, name).test(payloads))));
        } else {
            for (String name : names) {
                portions.add(Portion.exact(topic(id, name, "availability")));
                portions.add(new Portion(topic(id, name, "state"), 1, hasState(id, name)));
            }
        }
        return portions;
    }

    private static boolean fitsWildcard(JsonValue info, Pace pace) {
        return pace.equals(Pace.BRISK) && GatewayReport.displayCount(info) <= MAX_DISPLAYS_BY_WILDCARD;
    }

    private Predicate<Map<String, byte[]>> hasState(String id, String name) {
        return payloads -> payloads.containsKey(topic(id, name, "state"))
                || text(payloads, topic(id, name, "availability")).equals("offline");
    }

    private Map<String, SortedSet<String>> displayNames(Map<String, byte[]> payloads) {
        Map<String, SortedSet<String>> names = new HashMap<>();
        payloads.forEach((topic, payload) -> {
            String[] levels =
                    topic.substring(Math.min(topic.length(), root.length() + 1)).split("/", -1);
            if (payload.length > 0
                    && levels.length == 4
                    && Names.objection(levels[2]).isEmpty()) {
                names.computeIfAbsent(levels[0], id -> new TreeSet<>()).add(levels[2]);
            }
        });
        return names;
    }

    private String topic(String id, String leaf) {
        return root + "/" + id + "/" + leaf;
    }

    private String topic(String id, String display, String leaf) {
        return topic(id, "display/" + display + "/" + leaf);
    }

    private static String text(Map<String, byte[]> payloads, String topic) {
        return new String(payloads.getOrDefault(topic, NOTHING), StandardCharsets.UTF_8);
    }

    private String presence(Map<String, byte[]> payloads, String topic) {
        String text = text(payloads, topic);
        if (!text.isEmpty() && !text.equals("online") && !text.equals("offline")) {
            unusable.accept(topic, payloads.getOrDefault(topic, NOTHING));
        }
        return text;
    }

    private JsonValue json(Map<String, byte[]> payloads, String topic, int maxBytes) {
        byte[] payload = payloads.getOrDefault(topic, NOTHING);
        JsonValue json = payload.length > maxBytes ? JsonValue.MISSING : JsonValue.parse(payload);
        if (payload.length > 0 && !json.isPresent()) {
            unusable.accept(topic, payload);
        }
        return json;
    }

    private static List<List<String>> chunks(List<String> all, int size) {
        List<List<String>> chunks = new ArrayList<>();
        for (int from = 0; from < all.size(); from += size) {
            chunks.add(all.subList(from, Math.min(all.size(), from + size)));
        }
        return chunks;
    }
}
