package io.backlight.cli;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;

/** A chip keeps a fault latched after its cause has gone, so mending goes on as a technician would. */
@CommandLine.Command(name = "mend", description = "Mend a simulated chip, and wait until its faults have cleared.")
final class MendVerb extends DisplayVerb {
    @Override
    void run(Session session, Output output) throws Failure {
        SimulatedChip chip = SimulatedChip.of(session, output, display);
        Target target = chip.display();
        Node before = chip.apply(Map.of());
        // Only a reset ends a shutdown for overcurrent, or the derating that follows overheating.
        boolean reset =
                before.get("overcurrent").isTrue() || before.get("thermal").isTrue();
        chip.apply(Map.of(
                "mend",
                "all",
                "thermal",
                false,
                "overcurrent",
                false,
                "unplugged",
                false,
                "silent",
                false,
                "chipId",
                false,
                "reset",
                reset));

        session.subscribe(target.topic("state"), target.topic("availability"));
        Deadline deadline = Deadline.after(session.timeout());
        Set<String> tried = new HashSet<>();
        Node reply;
        do {
            reply = session.ask(target.topic("get"), Map.of());
            Node state = reply.get("state");
            List<String> faults = state.get("faults").texts();
            if (reply.get("ok").isTrue()
                    && (faults.isEmpty() || state.get("state").text().equals("OFF"))) {
                output.reply(reply);
                return;
            }
            String action = faults.equals(List.of("channel-failed")) ? "retry" : "clear";
            if (reply.get("ok").isTrue() && !faults.contains("unreachable") && tried.add(action)) {
                session.ask(target.topic("set"), Map.of("action", action));
            }
        } while (deadline.leftNanos() > 0 && session.next(deadline).isPresent());
        output.reply(reply);
        throw new Failure(Failure.REFUSED, "the chip is mended, but " + target + " still shows faults");
    }
}
