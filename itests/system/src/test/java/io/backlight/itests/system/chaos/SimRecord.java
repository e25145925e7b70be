package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Follows the simulator's own account of one chip, in the file that outlasts each killed process. */
final class SimRecord {
    private final Path file;
    private final ExpectedPanel panel;
    private final Set<Integer> excused = new HashSet<>();
    private final Set<Integer> mended = new HashSet<>();
    private long position;
    private double light;

    SimRecord(Path file, ExpectedPanel panel) {
        this.file = file;
        this.panel = panel;
    }

    static boolean isSame(double light, double other) {
        return Math.abs(light - other) < 0.0005;
    }

    /** As of the last {@link #readOn}. */
    double light() {
        return light;
    }

    /** Enters the new lines in the panel's sequences: each level as seen, and the event for each fault as due. */
    void readOn() {
        for (String text : Sandbox.io(this::newLines)) {
            JsonNode line = Jsons.strict(text);
            assertThat(line.path("event").asText()).isNotEqualTo("ports-clashed");
            if (line.path("at").asText().equals(panel.at)) {
                lightIn(line);
                faultsIn(line.path("request"));
            }
        }
    }

    private List<String> newLines() throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(position);
            String text = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
            String whole = text.substring(0, text.lastIndexOf('\n') + 1);
            position += whole.length();
            return whole.lines().toList();
        }
    }

    private void lightIn(JsonNode line) {
        if (!isSame(line.path("light").asDouble(), light)) {
            light = line.path("light").asDouble();
            panel.levels.see(light);
        }
        Set<Integer> lit = new HashSet<>();
        line.path("lit").forEach(channel -> lit.add(channel.asInt()));
        if (light > 0
                && IntStream.range(0, panel.channels)
                        .anyMatch(each -> !lit.contains(each) && !excused.contains(each))) {
            throw new AssertionError("a sound string of " + panel.name + " was dark in a lit panel: " + line);
        }
        // A mended string is held to account again from when it first shines.
        lit.retainAll(mended);
        excused.removeAll(lit);
        mended.removeAll(lit);
    }

    private void faultsIn(JsonNode request) {
        for (JsonNode channel : request.path("open")) {
            panel.faults.expect("channel-failed raised " + channel);
            excused.add(channel.asInt());
        }
        for (JsonNode channel : request.path("mend")) {
            panel.faults.expect("channel-failed cleared " + channel);
            mended.add(channel.asInt());
        }
        if (request.has("thermal")) {
            panel.faults.expect("thermal-shutdown " + (request.path("thermal").asBoolean() ? "raised" : "cleared"));
        }
        if (request.has("reset")) {
            panel.faults.expect("chip-reset raised");
        }
    }
}
