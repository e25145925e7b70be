package io.backlight.mqtt.admin.internal.protocol;

import static io.backlight.itests.fuzz.Invariants.require;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import java.nio.file.Path;
import java.util.List;

public final class AdminTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of("admin-request", FuzzTarget.KIB, AdminException.class, input -> {
                    AdminRequest request = AdminRequest.parse(input);
                    request.allow("display", "lines");
                    request.text("display");
                    int lines = request.count("lines", 100, 1000);
                    require(lines >= 1 && lines <= 1000, "the count is in range");
                })
                .accepting("{`id`:1,`display`:`a`,`lines`:20.0}")
                .refusing("{`id`:[]}"));
    }
}
