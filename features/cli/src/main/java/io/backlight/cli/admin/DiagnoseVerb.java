package io.backlight.cli.admin;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.cli.verb.DisplayVerb;
import io.backlight.fleet.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

@CommandLine.Command(
        name = "diagnose",
        description =
                "Print why a display does what it does, its gateway's problems and its registers. It needs remote.admin.")
public final class DiagnoseVerb extends DisplayVerb {
    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        DisplayAddress address = resolve(client, display);
        AdminClient admin = new AdminClient(client, output, address.gateway());
        JsonValue answer = admin.ask("diagnose", Map.of("display", address.display()));
        List<String> lines = new ArrayList<>(answer.get("why").texts());
        addSection(
                lines,
                "Problems of " + address.gateway() + ":",
                answer.get("problems").texts());
        addSection(lines, "Registers:", answer.get("registers").texts());
        output.show(answer, lines);
        admin.noteOmitted(answer);
    }

    private static void addSection(List<String> lines, String heading, List<String> items) {
        if (!items.isEmpty()) {
            lines.addAll(List.of("", heading));
            items.forEach(item -> lines.add("  " + item));
        }
    }
}
