package io.backlight.cli.fleet;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.JsonValue;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import io.backlight.cli.output.Wording;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Commands a group with one publish, and accounts for every member that the gateways announce. */
public final class GroupDispatch {
    private GroupDispatch() {}

    public static void run(BrokerClient client, Printer output, String group, Map<String, Object> command)
            throws VerbFailure {
        Fleet fleet = Fleet.read(client, "", known -> !members(known, group).isEmpty());
        Set<DisplayAddress> silent = members(fleet, group);
        if (silent.isEmpty()) {
            throw new VerbFailure(VerbFailure.REFUSED, "no display is in the group " + group + "; nothing was sent");
        }
        client.send("groups/" + group + "/set", command);

        ColumnLayout table = ColumnLayout.ofStates("DISPLAY");
        Deadline deadline = Deadline.after(client.timeout());
        int refusals = 0;
        while (silent.stream()
                .anyMatch(member -> !fleet.status(member.gateway()).equals("offline"))) {
            Optional<JsonValue> next = client.nextReply(deadline);
            if (next.isEmpty()) {
                break;
            }
            JsonValue reply = next.get();
            silent.remove(DisplayAddress.of(reply));
            output.show(reply, List.of());
            if (reply.get("ok").isTrue()) {
                table.addState(reply.get("state"), DisplayAddress.of(reply).toString());
            } else {
                refusals++;
                output.note(Wording.refusal(reply));
            }
        }
        output.showPeople(table.lines());
        if (!silent.isEmpty()) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER,
                    "no answer from "
                            + silent.stream().map(DisplayAddress::toString).collect(Collectors.joining(", ")));
        }
        if (refusals > 0) {
            throw new VerbFailure(VerbFailure.REFUSED, refusals + " of the group's displays refused");
        }
    }

    private static Set<DisplayAddress> members(Fleet fleet, String group) {
        return fleet.members().stream()
                .filter(member -> member.info().get("groups").texts().contains(group))
                .map(Fleet.Member::target)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
