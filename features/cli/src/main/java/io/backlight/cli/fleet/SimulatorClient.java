package io.backlight.cli.fleet;

import io.backlight.api.Names;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.JsonValue;
import java.util.HashMap;
import java.util.Map;

/** The simulated chip behind a display. */
public record SimulatorClient(BrokerClient client, Printer output, DisplayAddress display, JsonValue place) {
    public static SimulatorClient of(BrokerClient client, Printer output, DisplayAddress target) throws VerbFailure {
        Fleet.Member member = Fleet.find(client, target);
        JsonValue place = member.info().get("simulated");
        if (Names.objection(place.get("bus").text()).isPresent()) {
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    member.target() + " is not simulated; only simulated chips can be broken and mended");
        }
        return new SimulatorClient(client, output, member.target(), place);
    }

    /** Gives the chip's condition afterwards. An empty request only looks. */
    public JsonValue apply(Map<String, Object> request) throws VerbFailure {
        Map<String, Object> placed = new HashMap<>(request);
        if (place.get("at").isPresent()) {
            placed.put("at", place.get("at").text());
        }
        String topic = display.gateway() + "/sim/" + place.get("bus").text() + "/set";
        return output.accepted(client.ask(topic, placed)).get("sim");
    }
}
