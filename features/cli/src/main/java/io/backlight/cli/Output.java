package io.backlight.cli;

import io.backlight.api.Text;
import java.io.PrintWriter;
import java.util.List;

/** Standard output, which carries either text for people or JSON, one value to a line. Notes go to standard error. */
record Output(PrintWriter out, PrintWriter err, boolean json) {
    /** Shows one or the other. */
    void show(Node forScripts, List<String> forPeople) {
        if (json) {
            out.println(forScripts.json());
        }
        showPeople(forPeople);
    }

    void showPeople(List<String> lines) {
        if (!json) {
            lines.forEach(line -> out.println(Text.oneLine(line)));
        }
        out.flush();
    }

    void event(Node event) {
        show(event, List.of(Words.event(event)));
    }

    /** Shows a display's reply, or fails with its refusal. */
    void reply(Node reply) throws Failure {
        Table table = Table.ofStates("DISPLAY");
        table.addState(accepted(reply).get("state"), Target.of(reply).toString());
        show(reply, table.lines());
    }

    /** Lets a reply through if it is ok. Scripts get to see a refusal as well. */
    Node accepted(Node reply) throws Failure {
        if (!reply.get("ok").isTrue()) {
            show(reply, List.of());
            throw new Failure(Failure.REFUSED, Words.refusal(reply));
        }
        return reply;
    }

    void note(String message) {
        err.println("backlight: " + Text.oneLine(message));
        err.flush();
    }
}
