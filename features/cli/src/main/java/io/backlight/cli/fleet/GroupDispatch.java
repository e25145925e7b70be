package io.backlight.cli.fleet;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.fleet.Fleet.Member;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import io.backlight.cli.output.Wording;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.survey.GatewayReader.Depth;
import io.backlight.fleet.survey.GatewayReport;
import io.backlight.fleet.survey.SurveyCoverage;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Commands a group with one publish, and accounts for every member that the gateways announce. */
public final class GroupDispatch {
    private static final int NAMES_SHOWN = 5;

    /** Where there may be members that are not known, replies are taken until they pause for this long. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private final BrokerClient client;
    private final Printer output;
    private final Map<DisplayAddress, Member> silent = new LinkedHashMap<>();
    private final Set<DisplayAddress> answered = new HashSet<>();

    /** Why there may be other members than those found; empty if there are none. */
    private String unknownMembers = "";

    /** Whether those others could have been found, had the broker given what it holds. */
    private boolean incomplete;

    private GroupDispatch(BrokerClient client, Printer output) {
        this.client = client;
        this.output = output;
    }

    public static void run(BrokerClient client, Printer output, String group, Map<String, Object> command)
            throws VerbFailure {
        GroupDispatch dispatch = new GroupDispatch(client, output);
        dispatch.findMembers(group);
        if (dispatch.silent.isEmpty() && dispatch.unknownMembers.isEmpty()) {
            throw new VerbFailure(VerbFailure.REFUSED, "no display is in the group " + group + "; nothing was sent");
        }
        client.send("groups/" + group + "/set", command);
        dispatch.conclude(dispatch.takeReplies());
    }

    /** The command goes out whatever comes of this. */
    private void findMembers(String group) {
        try {
            Fleet fleet = Fleet.read(
                    client, "", Depth.INFO, known -> known.members().stream().anyMatch(member -> member.isIn(group)));
            fleet.members().stream()
                    .filter(member -> member.isIn(group))
                    .forEach(member -> silent.put(member.target(), member));
            incomplete = fleet.shortfall().isPresent();
            if (incomplete || fleet.coverage() != SurveyCoverage.COMPLETE) {
                unknownMembers = fleet.shortfall().orElse(fleet.coverage().explanation());
            } else if (fleet.gateways().stream().anyMatch(GroupDispatch::hidesGroups)) {
                unknownMembers = "the broker's packet size is too small for a gateway to announce its groups";
            } else if (fleet.gateways().stream()
                    .anyMatch(gateway -> !gateway.info().isPresent())) {
                unknownMembers = "the broker does not hold the info of a gateway that is offline";
            }
        } catch (VerbFailure failure) {
            unknownMembers = String.valueOf(failure.getMessage());
            incomplete = true;
        }
    }

    private static boolean hidesGroups(GatewayReport gateway) {
        return GatewayReport.listedDisplays(gateway.info()).values().stream()
                        .filter(display -> display.get("groups").isPresent())
                        .count()
                < GatewayReport.displayCount(gateway.info());
    }

    /** Gives the number of refusals. The time-out runs from the latest member's reply, as a large group takes long. */
    private int takeReplies() throws VerbFailure {
        Set<DisplayAddress> awaited = silent.values().stream()
                .filter(member -> !member.gateway().isOffline())
                .map(Member::target)
                .collect(Collectors.toCollection(HashSet::new));
        ColumnLayout table = ColumnLayout.ofStates("DISPLAY");
        Deadline deadline = Deadline.after(client.timeout());
        int refusals = 0;
        while (!awaited.isEmpty() || !unknownMembers.isEmpty()) {
            Optional<JsonValue> next = client.nextReply(deadline);
            if (next.isEmpty()) {
                break;
            }
            JsonValue reply = next.get();
            DisplayAddress from = DisplayAddress.of(reply);
            if (!answered.add(from)) {
                continue;
            }
            silent.remove(from);
            awaited.remove(from);
            deadline = Deadline.after(awaited.isEmpty() ? QUIET : client.timeout());
            output.show(reply, List.of());
            if (reply.get("ok").isTrue()) {
                table.addState(reply.get("state"), from.toString());
            } else {
                refusals++;
                output.note(Wording.refusal(reply));
            }
        }
        output.showPeople(table.lines());
        return refusals;
    }

    private void conclude(int refusals) throws VerbFailure {
        if (!unknownMembers.isEmpty()) {
            output.note("the command was sent, and " + answered.size() + " answered, but the list of members "
                    + (incomplete ? "is" : "may be") + " incomplete: " + unknownMembers);
        }
        if (!silent.isEmpty()) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, describeSilent());
        }
        if (answered.isEmpty() || incomplete) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER,
                    answered.isEmpty() ? "no display answered" : "some members may have stayed silent");
        }
        if (refusals > 0) {
            throw new VerbFailure(VerbFailure.REFUSED, refusals + " of the group's displays refused");
        }
    }

    /** Those on gateways that are online come first, as their silence is the surprise. */
    private String describeSilent() {
        Map<Boolean, List<Member>> byOffline = silent.values().stream()
                .collect(Collectors.partitioningBy(member -> member.gateway().isOffline()));
        String names = silent.values().stream()
                .sorted((one, other) -> Boolean.compare(
                        one.gateway().isOffline(), other.gateway().isOffline()))
                .limit(NAMES_SHOWN)
                .map(member -> member.target().toString())
                .collect(Collectors.joining(", "));
        return "no answer from " + names
                + (silent.size() > NAMES_SHOWN ? " and " + (silent.size() - NAMES_SHOWN) + " more" : "") + ": "
                + silent.size() + " of " + (silent.size() + answered.size()) + " members"
                + onGateways(byOffline.getOrDefault(false, List.of()), "online")
                + onGateways(byOffline.getOrDefault(true, List.of()), "offline");
    }

    private static String onGateways(List<Member> members, String status) {
        long gateways =
                members.stream().map(member -> member.gateway().id()).distinct().count();
        return members.isEmpty()
                ? ""
                : ", " + members.size() + " on " + gateways + " " + status + (gateways == 1 ? " gateway" : " gateways");
    }
}
