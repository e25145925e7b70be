package io.backlight.cli.admin;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.model.NameConverter;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.cli.verb.Verb;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

@CommandLine.Command(
        name = "restart",
        description = "Restart a gateway with the light left alone, and wait until it is back. It needs remote.admin.")
public final class RestartVerb extends Verb {
    @CommandLine.Parameters(
            index = "0",
            paramLabel = "GATEWAY",
            converter = NameConverter.class,
            description = "The gateway's id.")
    String gateway = "";

    @CommandLine.Option(
            names = "--wait",
            paramLabel = "SECONDS",
            description = "How long it may take to come back, or 0 not to wait. Default: 120.")
    int waitSeconds = 120;

    @Override
    protected void check() throws VerbFailure {
        if (waitSeconds < 0) {
            throw new VerbFailure(VerbFailure.USAGE, "--wait is " + waitSeconds + "; give 0 or more seconds");
        }
    }

    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        AdminClient admin = new AdminClient(client, output, gateway);
        if (waitSeconds > 0) {
            client.subscribe(gateway + "/status");
        }
        output.show(admin.ask("restart", Map.of()), List.of(gateway + " is restarting"));
        if (waitSeconds > 0) {
            Deadline deadline = Deadline.after(Duration.ofSeconds(waitSeconds));
            if (!admin.awaitStatus("offline", deadline) || !admin.awaitStatus("online", deadline)) {
                throw new VerbFailure(
                        VerbFailure.NO_ANSWER,
                        gateway + " took the request, but has not come back online within " + waitSeconds + " s");
            }
            output.showPeople(List.of(gateway + " is back online"));
        }
    }
}
