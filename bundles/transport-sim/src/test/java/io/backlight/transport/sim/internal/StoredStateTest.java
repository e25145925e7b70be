package io.backlight.transport.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.bus.BusException;
import io.backlight.support.json.Json;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.sim.internal.chip.ChipModel;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A bus that is dropped without being closed stands for a process that was killed. */
class StoredStateTest {
    @TempDir
    Path folder;

    private final ManualLane lane = new ManualLane();
    private final History history = new History();
    private final List<AutoCloseable> opened = new ArrayList<>();

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable each : opened) {
            each.close();
        }
    }

    @Test
    void chipsAndMuxesAreFoundAsTheyWereLeft() throws Exception {
        Map<String, Object> before = dimAndBreak(start(ChipModel.ISL97674, history));
        history.clear();

        SimulatedBus successor = start(ChipModel.ISL97674, history);

        assertThat(successor.request("{'at':'0x70.1'}")).isEqualTo(before);
        assertThat(successor.readByte(0x2C, 0x02)).isEqualTo(0x19);
        assertThat(history.lights()).isEmpty();
    }

    @Test
    void opensStateOfFormat1() throws Exception {
        try (InputStream sample = getClass().getResourceAsStream("/format-1.state")) {
            Files.copy(sample, folder.resolve("b.state"));
        }
        SimulatedBus bus = start(ChipModel.ISL97674, history);
        assertThat(bus.request("{'at':'0x70.1'}")).containsEntry("light", 0.4).containsEntry("shutDown", List.of(3));
        assertThat(bus.readByte(0x2C, 0x09)).isEqualTo(0x37);
    }

    @Test
    void otherHardwareOrADamagedFileStartsFromReset() throws Exception {
        dimAndBreak(start(ChipModel.ISL97674, history));
        assertThat(start(ChipModel.ISL97673, history).request("{'at':'0x70.1'}"))
                .containsEntry("light", 0.0);
        Files.writeString(folder.resolve("b.state"), "damaged");
        assertThat(start(ChipModel.ISL97674, history).request("{'at':'0x70.1'}"))
                .containsEntry("light", 0.0);
    }

    @Test
    void pollingWritesNothing() throws Exception {
        SimulatedBus bus = start(ChipModel.ISL97674, history);
        dimAndBreak(bus);
        byte[] before = Files.readAllBytes(folder.resolve("b.state"));
        bus.sendByte(0x70, 0x01);
        assertThat(bus.readByte(0x2C, 0x02)).isZero();
        assertThat(folder.resolve("b.state")).hasBinaryContent(before);
    }

    @Test
    void goesOnWhereItCannotWrite() throws Exception {
        Files.createDirectory(folder.resolve("b.state"));
        assertThat(dimAndBreak(start(ChipModel.ISL97674, record(folder)))).containsEntry("light", 0.4);
    }

    @Test
    void theRecordHoldsEachChangeAcrossRestarts() throws Exception {
        Path file = folder.resolve("new/record.jsonl");
        dimAndBreak(start(ChipModel.ISL97674, record(file)));
        start(ChipModel.ISL97674, record(file));

        List<String> lines = new ArrayList<>();
        for (String text : Files.readAllLines(file)) {
            Map<String, Object> line = Json.members(Json.parse(text), "a line");
            if (line.get("at").equals("0x70.1")) {
                lines.add(line.get("event") + " " + line.get("light") + " " + line.get("lit") + " "
                        + line.get("request"));
            }
        }
        assertThat(lines)
                .containsExactly(
                        "start 0 [] null",
                        "light 0.4 [0, 1, 2, 3, 4, 5] null",
                        "request 0.4 [0, 1, 2, 3, 4, 5] {at=0x70.1, open=[3]}",
                        "light 0.4 [0, 1, 2, 4, 5] null",
                        "start 0.4 [0, 1, 2, 4, 5] null");
    }

    private RecordFile record(Path file) {
        RecordFile record = new RecordFile("b", file);
        opened.add(record);
        return record;
    }

    private SimulatedBus start(ChipModel model, BoardListener listener) {
        SimulatedBus bus = SimulatedBus.of(
                "b",
                SimulatorFixture.settings(model, "muxes=0x70", "mux.ports=2"),
                lane,
                listener,
                folder.resolve("b.state"));
        opened.add(bus);
        return bus;
    }

    private Map<String, Object> dimAndBreak(SimulatedBus bus) throws BusException {
        bus.sendByte(0x70, 0x02);
        bus.writeByte(0x2C, 0x00, 102);
        bus.writeByte(0x2C, 0x01, 0x05);
        lane.advance(Duration.ofMillis(100));
        return bus.request("{'at':'0x70.1','open':[3]}");
    }
}
