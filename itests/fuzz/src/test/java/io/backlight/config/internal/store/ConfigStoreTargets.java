package io.backlight.config.internal.store;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.StoredFiles;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.testkit.ManualLane;
import java.nio.file.Path;
import java.util.List;

public final class ConfigStoreTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        Path file = folder.resolve("config.json");
        return List.of(
                StoredFiles.target(
                                "stored-config",
                                file,
                                input -> StoredConfig.read(file).lastTaken())
                        .accepting(
                                "{`format`:1,`configs`:{`a-b`:{`c`:`5`}},`overridden`:{`d`:{`e`:`f`},`a-b`:null},`endings`:{`d`:`END_MARK e`}}")
                        .refusing("{`format`:1,`configs`:[]}"),
                StoredFiles.target("stored-unproven", file, input -> new CrashGuard(new ManualLane(), file).start())
                        .accepting("{`format`:1,`runs`:2,`before`:{`a-b`:{`c`:`5`}}}")
                        .refusing("{`format`:1,`before`:{}}"));
    }
}
