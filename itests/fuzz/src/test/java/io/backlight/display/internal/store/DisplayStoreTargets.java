package io.backlight.display.internal.store;

import static io.backlight.itests.fuzz.Invariants.requireEqual;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.StoredFiles;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

public final class DisplayStoreTargets implements TargetSet {
    private static final Instant NOW = Instant.parse("2027-01-31T12:00:00Z");

    @Override
    public List<FuzzTarget> targets(Path folder) {
        StateFile file = new StateFile(folder.resolve("displays.json"), StateFormat.VERSION);
        String scene = "`on`:true,`brightness`:33.3,`pwm`:85,`dc`:200,`channels`:[0,1]";
        String display = "{`format`:1,`displays`:{`d`:{" + scene + ",`place`:`p`,`scale`:`s`,`wired`:[0,1],";
        return List.of(StoredFiles.target("stored-displays", file.path(), input -> read(file))
                .accepting(
                        display + "`steps`:[[0],[1]],`step.ms`:500,`resume.ms`:1200,`resume.from`:5,`clearing`:true}}}",
                        display + "`automation`:`ambient`,`manual.since`:`2027-01-31T11:00:00Z`,`failsafe`:true,"
                                + "`schedule`:{`name`:`s`,`match`:`by-name`,`gone`:true},"
                                + "`sensor`:{`name`:`a`,`match`:`by-group`},`dark.under`:`2027-01-31T07:00:00Z`,"
                                + "`hold`:{`until`:`2027-01-31T12:01:00Z`,`longest.ms`:90000,`beneath`:{" + scene
                                + "}}}}}")
                .refusing(display + "`hold`:1}}}"));
    }

    private static void read(StateFile file) throws JsonException {
        Map<String, StoredState> displays = file.read(StateFormat::decode).orElse(Map.of());
        for (StoredState stored : displays.values()) {
            if (stored.state().hold() != null) {
                stored.state().hold().synchronised(0, NOW).synchronised(1, NOW);
            }
        }
        requireEqual(
                displays.keySet(),
                StateFormat.decode(Json.parseObject(Json.write(StateFormat.encode(displays))))
                        .keySet());
    }
}
