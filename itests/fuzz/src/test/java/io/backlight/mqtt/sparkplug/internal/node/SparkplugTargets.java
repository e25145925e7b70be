package io.backlight.mqtt.sparkplug.internal.node;

import static io.backlight.itests.fuzz.Invariants.require;

import io.backlight.api.mqtt.Received;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.StoredFiles;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

public final class SparkplugTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        Path file = folder.resolve("node.json");
        List<Metric.Sample> samples = Stream.of(
                        Metric.flag("Node Control/Rebirth", true),
                        Metric.of("Brightness", Metric.Type.DOUBLE, 40.5),
                        Metric.of("Count", Metric.Type.INT64, -1L),
                        Metric.of("Name", Metric.Type.STRING, "a"))
                .map(metric -> metric.at(Instant.EPOCH))
                .toList();
        return List.of(
                FuzzTarget.of("sparkplug-payload", 16 * FuzzTarget.KIB, InvalidMessageException.class, input -> {
                            PayloadCodec.decodeWrite(input, "Brightness");
                            require(!PayloadCodec.decodeWrites(input).isEmpty(), "a command writes something");
                        })
                        .accepting(
                                PayloadCodec.encode(Instant.EPOCH, OptionalInt.of(1), samples, true),
                                FuzzTarget.hex("1208 0a0161 6500002042"))
                        .refusing(FuzzTarget.hex("12 ffffffff07")),
                FuzzTarget.of(
                                "sparkplug-state",
                                Received.MAX_PAYLOAD_BYTES,
                                InvalidMessageException.class,
                                input -> new PrimaryHostState().accept(input))
                        .accepting("{`online`:true,`timestamp`:1769860800123}")
                        .refusing("ONLINE"),
                StoredFiles.target("stored-node", file, input -> {
                            NodeStore store = new NodeStore(file);
                            store.load();
                            int next = store.nextBdSeq();
                            require(next >= 0 && next <= 255, "bdSeq is 0 to 255");
                        })
                        .accepting("{`format`:1,`bdSeq`:7,`lastResets`:{`a`:1769860800123}}")
                        .refusing("{`format`:1,`lastResets`:1}"));
    }
}
