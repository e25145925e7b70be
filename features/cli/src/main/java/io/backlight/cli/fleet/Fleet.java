package io.backlight.cli.fleet;

import io.backlight.api.Text;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.QueuedClient;
import io.backlight.fleet.survey.GatewayFinder;
import io.backlight.fleet.survey.GatewayList;
import io.backlight.fleet.survey.GatewayReader;
import io.backlight.fleet.survey.GatewayReader.Depth;
import io.backlight.fleet.survey.GatewayReport;
import io.backlight.fleet.survey.SubscriptionRefusedException;
import io.backlight.fleet.survey.SurveyCoverage;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/** The gateways and displays that the broker's retained messages tell of, and whether those are all. */
public final class Fleet {
    /** A gateway that has just come online may not yet have announced what is looked for. */
    private static final Duration WHILE_LACKING = Duration.ofSeconds(3);

    private static final Duration BETWEEN_READINGS = Duration.ofMillis(250);

    private final SortedMap<String, GatewayReport> gateways = new TreeMap<>();
    private final SurveyCoverage coverage;
    private final SortedSet<String> unread;

    /** A display, with its entry in its gateway's {@code info}. */
    public record Member(DisplayAddress target, JsonValue info, GatewayReport gateway) {
        public JsonValue state() {
            return report().state();
        }

        public String availability() {
            return report().availability();
        }

        public boolean isIn(String group) {
            return group.equals("all") || info.get("groups").texts().contains(group);
        }

        private GatewayReport.DisplayReport report() {
            return gateway.displays()
                    .getOrDefault(target.display(), new GatewayReport.DisplayReport("", JsonValue.MISSING));
        }
    }

    private Fleet(QueuedClient link, String root, String only, Depth depth) throws IOException {
        // Should the broker give a wildcard nothing, the reader goes on to exact topics.
        GatewayList found = only.isEmpty()
                ? GatewayFinder.find(link, root)
                : new GatewayList(new TreeSet<>(Set.of(only)), SurveyCoverage.COMPLETE);
        coverage = found.coverage();
        unread = new GatewayReader(link, root, found.wildcardsWork()).read(found.ids(), depth, report -> {
            if (coverage == SurveyCoverage.ONLINE_ONLY) {
                // The status is read after the roll call, so a will is the later word.
                gateways.put(report.id(), report.isOffline() ? report : report.withStatus("online"));
            } else if (!report.status().isEmpty() || report.info().isPresent() || only.isEmpty()) {
                gateways.put(report.id(), report.status().isEmpty() ? report.withStatus("unknown") : report);
            }
        });
        unread.retainAll(gateways.keySet());
    }

    /** Reads one gateway or, for an empty id, all; again and again for a while if the fleet is not as expected. */
    public static Fleet read(BrokerClient client, String gateway, Depth depth, Predicate<Fleet> expected)
            throws VerbFailure {
        Deadline patience = Deadline.after(WHILE_LACKING);
        try (QueuedClient link = client.connectAgain()) {
            Fleet fleet = new Fleet(link, client.root(), gateway, depth);
            while (!expected.test(fleet) && patience.leftNanos() > 0) {
                link.next(BETWEEN_READINGS);
                fleet = new Fleet(link, client.root(), gateway, depth);
            }
            return fleet;
        } catch (SubscriptionRefusedException e) {
            throw new VerbFailure(VerbFailure.REFUSED, String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, String.valueOf(e.getMessage()));
        }
    }

    /** Finds the one display that the user means, on a gateway that is not known to be offline. */
    public static Member find(BrokerClient client, DisplayAddress target) throws VerbFailure {
        Fleet fleet = read(
                client,
                target.gateway(),
                Depth.INFO,
                known -> !known.matching(target).isEmpty() || known.isGroup(target));
        List<Member> found = fleet.matching(target);
        if (found.size() > 1) {
            throw new VerbFailure(
                    VerbFailure.USAGE,
                    found.size() + " gateways have a display " + target + "; name one, as in "
                            + found.get(0).target());
        }
        if (found.isEmpty() && fleet.isGroup(target)) {
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    target + " is a group, not a display; command it with 'set " + target + " VALUE --group'");
        }
        if (fleet.shortfall().isPresent()) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER,
                    "cannot tell which display is meant, and sent nothing; write GATEWAY/" + target.display()
                            + ". The fleet is incomplete: " + fleet.shortfall().get());
        }
        if (found.isEmpty()) {
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    "no gateway under " + client.root() + "/ announces the display " + target + fleet.hint(target));
        }
        Member member = found.get(0);
        if (member.gateway().isOffline()) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER, "the gateway " + member.gateway().id() + " is offline; nothing was sent");
        }
        return member;
    }

    public SurveyCoverage coverage() {
        return coverage;
    }

    /** What the broker holds and did not give, with the remedy. */
    public Optional<String> shortfall() {
        if (coverage == SurveyCoverage.LIST_CUT) {
            return Optional.of(coverage.explanation());
        }
        return unread.isEmpty() ? Optional.empty() : Optional.of(GatewayReader.explainUnread(unread));
    }

    public Collection<GatewayReport> gateways() {
        return gateways.values();
    }

    public List<Member> members() {
        return gateways().stream().flatMap(gateway -> members(gateway).stream()).toList();
    }

    public static List<Member> members(GatewayReport gateway) {
        Map<String, JsonValue> listed = GatewayReport.listedDisplays(gateway.info());
        return gateway.displays().keySet().stream()
                .map(name -> new Member(
                        new DisplayAddress(gateway.id(), name), listed.getOrDefault(name, JsonValue.MISSING), gateway))
                .toList();
    }

    private List<Member> matching(DisplayAddress target) {
        return members().stream()
                .filter(member -> target.covers(member.target()))
                .toList();
    }

    private boolean isGroup(DisplayAddress target) {
        return target.gateway().isEmpty()
                && (target.display().equals("all")
                        || members().stream().anyMatch(member -> member.isIn(target.display())));
    }

    private String hint(DisplayAddress target) {
        List<String> names = members().stream()
                .map(member -> member.target().display())
                .distinct()
                .toList();
        String nearest = names.isEmpty() ? "" : "; the nearest name is " + Text.nearest(target.display(), names);
        if (coverage != SurveyCoverage.COMPLETE) {
            return nearest + "; " + coverage.explanation();
        }
        return names.isEmpty() ? "; check --url and --root" : nearest;
    }
}
