package io.backlight.cli.output;

import io.backlight.api.Text;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.JsonValue;
import java.io.PrintWriter;
import java.util.List;

/** Standard output, which carries either text for people or JSON, one value to a line. Notes go to standard error. */
public record Printer(PrintWriter out, PrintWriter err, boolean json) {
    /** Shows one or the other. */
    public void show(JsonValue forScripts, List<String> forPeople) {
        if (json) {
            out.println(forScripts.json());
        }
        showPeople(forPeople);
    }

    public void showPeople(List<String> lines) {
        if (!json) {
            lines.forEach(line -> out.println(Text.oneLine(line)));
        }
        out.flush();
    }

    public void event(JsonValue event) {
        show(event, List.of(Wording.event(event)));
    }

    /** Shows a display's reply, or fails with its refusal. */
    public void reply(JsonValue reply) throws VerbFailure {
        ColumnLayout table = ColumnLayout.ofStates("DISPLAY");
        table.addState(accepted(reply).get("state"), DisplayAddress.of(reply).toString());
        show(reply, table.lines());
    }

    /** Lets a reply through if it is ok. Scripts get to see a refusal as well. */
    public JsonValue accepted(JsonValue reply) throws VerbFailure {
        if (!reply.get("ok").isTrue()) {
            show(reply, List.of());
            throw new VerbFailure(VerbFailure.REFUSED, Wording.refusal(reply));
        }
        return reply;
    }

    public void note(String message) {
        err.println("backlight: " + Text.oneLine(message));
        err.flush();
    }
}
