package io.backlight.itests.containers;

import static io.backlight.itests.harness.Jsons.assertMatches;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.TestClient;

/** The display {@code lobby} on the simulated bus {@code bench} of one gateway, as seen through the broker. */
record LobbyDisplay(TestClient client, String gateway) {
    String topic(String rest) {
        return "backlight/" + gateway + "/" + rest;
    }

    void dimTo40() {
        client.await(topic("display/lobby/availability"), "online");
        client.insist(topic("display/lobby/set"), "40");
        assertNeverBlinked();
    }

    /** The one change of light is that from dark to 40 %. */
    void assertNeverBlinked() {
        assertMatches(client.insist(topic("display/lobby/get"), "{}"), "{'state':{'brightness':40}}");
        assertMatches(chip("{}"), "{'registers':{'0x00':102},'lightChanges':1}");
    }

    JsonNode chip(String request) {
        return client.insist(topic("sim/bench/set"), request).get("sim");
    }

    void awaitStatus(int mark, String status) {
        client.await(mark, topic("status"), status);
    }
}
