package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.fleet.SimulatorClient;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.JsonValue;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;

/** A chip keeps a fault latched after its cause has gone, so mending goes on as a technician would. */
@CommandLine.Command(name = "mend", description = "Mend a simulated chip, and wait until its faults have cleared.")
public final class MendVerb extends DisplayVerb {
    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        SimulatorClient chip = SimulatorClient.of(client, output, display);
        DisplayAddress target = chip.display();
        JsonValue before = chip.apply(Map.of());
        // Only a reset ends a shutdown for overcurrent, or the derating that follows overheating.
        boolean reset =
                before.get("overcurrent").isTrue() || before.get("thermal").isTrue();
        JsonValue after = chip.apply(Map.of(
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
        // The state lags behind the chip, and may not have the fault yet.
        if (!after.get("shutDown").items().isEmpty()) {
            client.ask(target.topic("set"), Map.of("action", "retry"));
        }

        client.subscribe(target.topic("state"), target.topic("availability"));
        Deadline deadline = Deadline.after(client.timeout());
        Set<String> tried = new HashSet<>();
        JsonValue reply;
        do {
            reply = client.ask(target.topic("get"), Map.of());
            JsonValue state = reply.get("state");
            List<String> faults = state.get("faults").texts();
            if (reply.get("ok").isTrue()
                    && (faults.isEmpty() || state.get("state").text().equals("OFF"))) {
                output.reply(reply);
                return;
            }
            String action = faults.equals(List.of("channel-failed")) ? "retry" : "clear";
            if (reply.get("ok").isTrue() && !faults.contains("unreachable") && tried.add(action)) {
                client.ask(target.topic("set"), Map.of("action", action));
            }
        } while (deadline.leftNanos() > 0 && client.next(deadline).isPresent());
        output.reply(reply);
        throw new VerbFailure(VerbFailure.REFUSED, "the chip is mended, but " + target + " still shows faults");
    }
}
