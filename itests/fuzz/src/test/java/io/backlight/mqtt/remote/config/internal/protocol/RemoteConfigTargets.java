package io.backlight.mqtt.remote.config.internal.protocol;

import static io.backlight.itests.fuzz.Invariants.require;

import io.backlight.api.mqtt.Received;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.StoredFiles;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.mqtt.remote.config.internal.change.SnapshotStore;
import io.backlight.mqtt.remote.config.internal.trial.LinkTrial;
import java.nio.file.Path;
import java.util.List;

public final class RemoteConfigTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        Path trial = folder.resolve("trial.json");
        return List.of(
                FuzzTarget.of("config-request", Received.MAX_PAYLOAD_BYTES, RemoteConfigException.class, input -> {
                            ConfigRequest request = ConfigRequest.parse(input);
                            request.allowOnly("set", "delete", "prefix", "snapshot");
                            request.prefix();
                            request.snapshot();
                            request.deletions();
                            request.edits()
                                    .values()
                                    .forEach(values -> values.values()
                                            .forEach(value ->
                                                    require(value.lines().count() <= 1, "a value is one line")));
                        })
                        .accepting(
                                "{`id`:1,`set`:{`a-b`:{`c`:50,`d`:null,`e`:[`f`,true]}},`delete`:[`a-c`]}",
                                "{`prefix`:`a`,`snapshot`:7}")
                        .refusing("{`set`:{`a`:{`b`:{}}}}"),
                StoredFiles.target(
                                "stored-trial",
                                trial,
                                input -> LinkTrial.read(trial)
                                        .ifPresent(found ->
                                                require(found.limit().toNanos() >= 0, "the limit can be waited for")))
                        .accepting(
                                "{`format`:1,`id`:`a`,`bridges`:[`main`],`seconds`:120,`before`:{`a-b`:{`c`:`d`}},`after`:{}}")
                        .refusing("{`format`:1}"),
                StoredFiles.target(
                                "stored-snapshot",
                                folder.resolve("snapshot-1.json"),
                                input -> new SnapshotStore(folder).read(1))
                        .accepting(
                                "{`format`:1,`time`:`2026-01-31T12:00:00.000Z`,`before`:`edit`,`configs`:{`a-b`:{`c`:`d`}}}")
                        .refusing("{`format`:1}"));
    }
}
