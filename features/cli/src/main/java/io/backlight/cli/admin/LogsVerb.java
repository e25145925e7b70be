package io.backlight.cli.admin;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.model.NameConverter;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.cli.verb.Verb;
import io.backlight.fleet.JsonValue;
import java.util.Map;
import picocli.CommandLine;

@CommandLine.Command(name = "logs", description = "Print the end of a gateway's log. It needs remote.admin.")
public final class LogsVerb extends Verb {
    private static final int MOST_LINES = 1000;

    @CommandLine.Parameters(
            index = "0",
            paramLabel = "GATEWAY",
            converter = NameConverter.class,
            description = "The gateway's id.")
    String gateway = "";

    @CommandLine.Option(
            names = {"-n", "--lines"},
            paramLabel = "N",
            description = "How many, up to 1000. Default: 100.")
    int lines = 100;

    @Override
    protected void check() throws VerbFailure {
        if (lines < 1 || lines > MOST_LINES) {
            throw new VerbFailure(VerbFailure.USAGE, "--lines is " + lines + "; give 1 to " + MOST_LINES);
        }
    }

    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        AdminClient admin = new AdminClient(client, output, gateway);
        JsonValue answer = admin.ask("logs", Map.of("lines", lines));
        output.show(
                answer,
                answer.get("lines").texts().stream()
                        .map(line -> line.replace("\t", "    "))
                        .toList());
        admin.noteOmitted(answer);
    }
}
