package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The simulator's own account of one chip, from the file that outlasts each killed process.
 *
 * @param levels each level of light that it had
 * @param faults the event that each injected fault calls for
 * @param blinks the lines in which a sound string was dark while the panel was lit
 */
record SimRecord(List<Double> levels, List<String> faults, List<JsonNode> blinks) {
    static boolean isSame(double light, double other) {
        return Math.abs(light - other) < 0.0005;
    }

    static SimRecord read(Path file, ExpectedPanel panel) {
        SimRecord account = new SimRecord(new ArrayList<>(List.of(0.0)), new ArrayList<>(), new ArrayList<>());
        Set<Integer> excused = new HashSet<>();
        Set<Integer> mended = new HashSet<>();
        for (String text : Sandbox.io(() -> Files.readAllLines(file))) {
            JsonNode line = Jsons.strict(text);
            assertThat(line.path("event").asText()).isNotEqualTo("ports-clashed");
            if (line.path("at").asText().equals(panel.at)) {
                account.lightIn(line, panel, excused, mended);
                account.faultsIn(line.path("request"), excused, mended);
            }
        }
        return account;
    }

    private void lightIn(JsonNode line, ExpectedPanel panel, Set<Integer> excused, Set<Integer> mended) {
        double light = line.path("light").asDouble();
        if (!isSame(light, levels.get(levels.size() - 1))) {
            levels.add(light);
        }
        Set<Integer> lit = new HashSet<>();
        line.path("lit").forEach(channel -> lit.add(channel.asInt()));
        if (light > 0
                && IntStream.range(0, panel.channels)
                        .anyMatch(each -> !lit.contains(each) && !excused.contains(each))) {
            blinks.add(line);
        }
        // A mended string is held to account again from when it first shines.
        lit.retainAll(mended);
        excused.removeAll(lit);
        mended.removeAll(lit);
    }

    private void faultsIn(JsonNode request, Set<Integer> excused, Set<Integer> mended) {
        for (JsonNode channel : request.path("open")) {
            faults.add("channel-failed raised " + channel);
            excused.add(channel.asInt());
        }
        for (JsonNode channel : request.path("mend")) {
            faults.add("channel-failed cleared " + channel);
            mended.add(channel.asInt());
        }
        if (request.has("thermal")) {
            faults.add("thermal-shutdown " + (request.path("thermal").asBoolean() ? "raised" : "cleared"));
        }
        if (request.has("reset")) {
            faults.add("chip-reset raised");
        }
    }
}
