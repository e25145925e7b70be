package io.backlight.cli;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Commands a group with one publish, and accounts for every member that the gateways announce. */
final class GroupCommand {
    private GroupCommand() {}

    static void run(Session session, Output output, String group, Map<String, Object> command) throws Failure {
        Fleet fleet = Fleet.read(session, "", known -> !members(known, group).isEmpty());
        Set<Target> silent = members(fleet, group);
        if (silent.isEmpty()) {
            throw new Failure(Failure.REFUSED, "no display is in the group " + group + "; nothing was sent");
        }
        session.send("groups/" + group + "/set", command);

        Table table = Table.ofStates("DISPLAY");
        Deadline deadline = Deadline.after(session.timeout());
        int refusals = 0;
        while (silent.stream()
                .anyMatch(member -> !fleet.status(member.gateway()).equals("offline"))) {
            Optional<Node> next = session.nextReply(deadline);
            if (next.isEmpty()) {
                break;
            }
            Node reply = next.get();
            silent.remove(Target.of(reply));
            output.show(reply, List.of());
            if (reply.get("ok").isTrue()) {
                table.addState(reply.get("state"), Target.of(reply).toString());
            } else {
                refusals++;
                output.note(Words.refusal(reply));
            }
        }
        output.showPeople(table.lines());
        if (!silent.isEmpty()) {
            throw new Failure(
                    Failure.NO_ANSWER,
                    "no answer from " + silent.stream().map(Target::toString).collect(Collectors.joining(", ")));
        }
        if (refusals > 0) {
            throw new Failure(Failure.REFUSED, refusals + " of the group's displays refused");
        }
    }

    private static Set<Target> members(Fleet fleet, String group) {
        return fleet.members().stream()
                .filter(member -> member.info().get("groups").texts().contains(group))
                .map(Fleet.Member::target)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
