package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Received;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Takes commands to displays and their outcomes to the broker. Thread-safe. */
final class Commands {
    private final Topics topics;
    private final Roster roster;
    private final Replies replies;
    private final Admission admission;
    private final Courier courier;

    Commands(Topics topics, Roster roster, Replies replies, Admission admission, Courier courier) {
        this.courier = courier;
        this.topics = topics;
        this.roster = roster;
        this.replies = replies;
        this.admission = admission;
    }

    void set(String display, Received message) {
        carryOut(
                display,
                CommandParser.parseSet(message.payload(), message.expiresIn()),
                replies.callerOf(message),
                Runnable::run);
    }

    void get(String display, Received message) {
        carryOut(display, CommandParser.parseGet(message.payload()), replies.callerOf(message), Runnable::run);
    }

    /** A gateway with no member of the group stays silent. */
    void setGroup(String group, Received message) {
        Request request = CommandParser.parseSet(message.payload(), message.expiresIn());
        Replies.Caller caller = replies.callerOf(message);
        Set<String> members = roster.membersOf(group);
        Executor replier = courier.forReplies(members.size());
        members.forEach(display -> carryOut(display, request, caller, replier));
    }

    /** A lone reply is quickest on the bus's own thread, but a group's would hold up the members still to come. */
    private void carryOut(String name, Request request, Replies.Caller caller, Executor replier) {
        Object id = request.id();
        Consumer<Outcome> answer = outcome -> replies.send(
                caller, topics.display(name, "reply"), Payloads.reply(id, topics.gatewayId(), name, outcome));
        Display display = roster.running(name);
        Command command = request.command();
        if (display == null && !roster.isExpected(name)) {
            answer.accept(new Outcome.Refused(
                    Outcome.Code.UNKNOWN_DISPLAY,
                    "there is no display " + Text.quote(name) + "; " + topics.gateway("info")
                            + " lists the displays, and any errors in their files"));
        } else if (command == null) {
            answer.accept(Objects.requireNonNull(request.refusal()));
        } else if (display == null) {
            answer.accept(new Outcome.Refused(
                    Outcome.Code.UNAVAILABLE,
                    "the display is configured but not running, as while a bundle is replaced; try again shortly"));
        } else {
            submit(display, command, answer, replier);
        }
    }

    private void submit(Display display, Command command, Consumer<Outcome> answer, Executor replier) {
        String objection = admission.enter();
        if (objection != null) {
            answer.accept(new Outcome.Refused(Outcome.Code.BUSY, objection));
            return;
        }
        display.submit(command).thenAcceptAsync(answer, replier).whenComplete((done, failure) -> admission.leave());
    }
}
