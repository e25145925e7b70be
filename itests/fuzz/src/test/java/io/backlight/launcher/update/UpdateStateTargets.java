package io.backlight.launcher.update;

import static io.backlight.itests.fuzz.Invariants.requireEqual;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

public final class UpdateStateTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) throws IOException {
        Path file = Files.createDirectories(folder.resolve("updates")).resolve("state.properties");
        return List.of(FuzzTarget.of("stored-updates", 64 * FuzzTarget.KIB, IOException.class, input -> {
                    Files.write(file, input);
                    UpdateState state = new UpdateStore(folder, true).read();
                    requireEqual(state, UpdateState.decode(state.encode()));
                })
                .accepting("""
                        format=1
                        installation=0f
                        current.name=site
                        current.id=1d
                        current.package.site=2.0.0
                        current.jar.app=ab
                        previous.name=
                        previous.id=
                        result.0.attempt=a
                        result.0.result=installed
                        result.0.time=1970-01-01T00\\:00\\:00Z
                        result.0.detail=running \\u00e9
                        entries=12
                        """)
                .refusing("format=1\nentries=1\n"));
    }
}
