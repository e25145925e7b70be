package io.backlight.cli.admin;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Asks one gateway's {@code admin} topics. Answers come on the gateway's own reply topics, which an ACL can keep from
 * the users who share {@code replies}.
 */
record AdminClient(BrokerClient client, Printer output, String gateway) {
    /** Gives the answer if it is ok. */
    JsonValue ask(String action, Map<String, ?> fields) throws VerbFailure {
        String topic = gateway + "/admin/" + action;
        String id = UUID.randomUUID().toString();
        Map<String, Object> request = new HashMap<>(fields);
        request.put("id", id);
        client.subscribe(topic + "/reply");
        client.send(topic, request, topic + "/reply");
        Deadline deadline = Deadline.after(client.timeout());
        for (var next = client.next(deadline); next.isPresent(); next = client.next(deadline)) {
            JsonValue reply = next.get().json();
            if (reply.get("id").text().equals(id)) {
                return output.accepted(reply);
            }
        }
        throw new VerbFailure(
                VerbFailure.NO_ANSWER,
                "no answer on " + client.root() + "/" + topic + " within "
                        + client.timeout().toSeconds()
                        + " s; check that the gateway is online and has remote.admin = true, and that this user may read "
                        + client.root() + "/" + topic + "/reply");
    }

    /** Says so if the gateway had to shorten its answer. */
    void noteOmitted(JsonValue answer) {
        if (answer.get("omitted").isPresent()) {
            output.note(answer.get("omitted").text() + " more lines did not fit in the answer");
        }
    }

    /** Whether the gateway says this anew before the deadline. Its status must be subscribed to. */
    boolean awaitStatus(String status, Deadline deadline) throws VerbFailure {
        for (var next = client.next(deadline); next.isPresent(); next = client.next(deadline)) {
            BrokerClient.Incoming heard = next.get();
            if (heard.levels().equals(List.of(gateway, "status"))
                    && !heard.message().replayed()
                    && heard.text().equals(status)) {
                return true;
            }
        }
        return false;
    }
}
