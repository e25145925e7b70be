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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads gateways a few at a time. Each one's {@code info} says what else must come, so a loss is noticed. */
public final class GatewayReader {
    private static final int GATEWAYS_AT_ONCE = 100;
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

    public GatewayReader(SurveyLink link, String root, boolean wildcardsWork) {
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
            for (GatewayReport report : readOnce(chunk, depth, Pace.BRISK)) {
                reports.accept(report);
                if (!isWhole(report, depth)) {
                    partial.add(new GatewayStanding(report.id(), report.isOffline()));
                }
            }
        }
        SortedSet<String> unread = new TreeSet<>();
        partial.stream().filter(each -> !each.offline()).forEach(each -> unread.add(each.id()));
        partial.sort((one, other) -> Boolean.compare(one.offline(), other.offline()));
        for (List<String> chunk :
                chunks(partial.stream().map(GatewayStanding::id).toList(), RETRIED_AT_ONCE)) {
            List<GatewayReport> mended = readOnce(chunk, depth, Pace.PATIENT).stream()
                    .filter(report -> isWhole(report, depth))
                    .toList();
            if (mended.isEmpty()) {
                // Then nothing was dropped or late: the broker lacks it or withholds it.
                break;
            }
            mended.forEach(reports.andThen(report -> unread.remove(report.id())));
        }
        return unread;
    }

    /** The retained states of displays, each given as its gateway and its name. Those without one are left out. */
    public Map<List<String>, JsonValue> readStates(Collection<List<String>> displays) throws IOException {
        Map<String, List<String>> byTopic = new HashMap<>();
        displays.forEach(display -> byTopic.put(topic(display.get(0), display.get(1), "state"), display));
        Map<String, byte[]> payloads =
                retained.read(byTopic.keySet().stream().map(Portion::exact).toList(), Pace.BRISK);
        Map<List<String>, JsonValue> states = new HashMap<>();
        byTopic.forEach((topic, display) -> states.put(display, json(payloads, topic)));
        states.values().removeIf(state -> !state.isPresent());
        return states;
    }

    /** Says which gateways could not be read, and what to do. */
    public static String explainUnread(Collection<String> unread) {
        return (unread.size() == 1 ? "the gateway " : unread.size() + " gateways, such as ")
                + unread.iterator().next() + (unread.size() == 1 ? "" : ",")
                + " could not be read in full; check that this user may read info and display/#, and that the broker"
                + " retains messages";
    }

    private record GatewayStanding(String id, boolean offline) {}

    private static boolean isWhole(GatewayReport report, Depth depth) {
        return report.info().isPresent()
                && (depth == Depth.INFO
                        || (report.displays().size() >= GatewayReport.displayCount(report.info())
                                && report.displays().values().stream().allMatch(DisplayReport::isKnown)));
    }

    private List<GatewayReport> readOnce(List<String> ids, Depth depth, Pace pace) throws IOException {
        List<Portion> portions = new ArrayList<>();
        for (String id : ids) {
            portions.add(Portion.exact(topic(id, "status")));
            portions.add(Portion.exact(topic(id, "info")));
        }
        Map<String, byte[]> gatewayTopics = retained.read(portions, pace);
        Map<String, JsonValue> infos = new HashMap<>();
        ids.forEach(id -> infos.put(id, json(gatewayTopics, topic(id, "info"))));

        portions.clear();
        if (depth == Depth.STATES) {
            infos.forEach((id, info) -> portions.addAll(displayPortions(id, info, pace)));
        }
        Map<String, byte[]> displayTopics = retained.read(portions, pace);
        Map<String, SortedSet<String>> names = displayNames(displayTopics);

        List<GatewayReport> reports = new ArrayList<>();
        for (String id : ids) {
            JsonValue info = infos.getOrDefault(id, JsonValue.MISSING);
            SortedSet<String> all = names.getOrDefault(id, new TreeSet<>());
            all.addAll(GatewayReport.listedDisplays(info).keySet());
            SortedMap<String, DisplayReport> displays = new TreeMap<>();
            for (String name : all) {
                displays.put(
                        name,
                        new DisplayReport(
                                text(displayTopics, topic(id, name, "availability")),
                                json(displayTopics, topic(id, name, "state"))));
            }
            // With no listed display to wait for, nothing shows that the wildcard has been answered.
            boolean exhaustive = wildcardsWork
                    && fitsWildcard(info, pace)
                    && GatewayReport.listedDisplays(info).keySet().stream()
                            .anyMatch(name -> displayTopics.containsKey(topic(id, name, "state")));
            reports.add(new GatewayReport(id, text(gatewayTopics, topic(id, "status")), info, displays, exhaustive));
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

    private static JsonValue json(Map<String, byte[]> payloads, String topic) {
        return JsonValue.parse(payloads.getOrDefault(topic, NOTHING));
    }

    private static List<List<String>> chunks(List<String> all, int size) {
        List<List<String>> chunks = new ArrayList<>();
        for (int from = 0; from < all.size(); from += size) {
            chunks.add(all.subList(from, Math.min(all.size(), from + size)));
        }
        return chunks;
    }
}
