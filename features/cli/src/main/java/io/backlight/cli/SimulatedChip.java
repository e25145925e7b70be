package io.backlight.cli;

import io.backlight.api.Names;
import java.util.HashMap;
import java.util.Map;

/** The simulated chip behind a display. */
record SimulatedChip(Session session, Output output, Target display, Node place) {
    static SimulatedChip of(Session session, Output output, Target target) throws Failure {
        Fleet.Member member = Fleet.find(session, target);
        Node place = member.info().get("simulated");
        if (Names.objection(place.get("bus").text()).isPresent()) {
            throw new Failure(
                    Failure.REFUSED,
                    member.target() + " is not simulated; only simulated chips can be broken and mended");
        }
        return new SimulatedChip(session, output, member.target(), place);
    }

    /** Gives the chip's condition afterwards. An empty request only looks. */
    Node apply(Map<String, Object> request) throws Failure {
        Map<String, Object> placed = new HashMap<>(request);
        if (place.get("at").isPresent()) {
            placed.put("at", place.get("at").text());
        }
        String topic = display.gateway() + "/sim/" + place.get("bus").text() + "/set";
        return output.accepted(session.ask(topic, placed)).get("sim");
    }
}
