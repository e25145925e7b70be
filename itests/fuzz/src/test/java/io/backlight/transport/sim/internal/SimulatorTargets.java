package io.backlight.transport.sim.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.InputRefusal;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.sim.internal.board.BoardStateFile;
import io.backlight.transport.sim.internal.board.BoardWiring;
import io.backlight.transport.sim.internal.config.BoardLayout;
import io.backlight.transport.sim.internal.config.SimConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

public final class SimulatorTargets implements TargetSet {
    private static final ConfigEntry BOARD = new ConfigEntry(
            new ConfigId("backlight.bus.sim", "a"),
            Map.of("chip", "ISL97635", "muxes", "0x70", "mux.ports", "2", "clock.khz", "0"));

    @Override
    public List<FuzzTarget> targets(Path folder) throws IOException {
        BoardLayout layout = BoardLayout.read(new Settings(SimConfig.class, BOARD));
        Path file = folder.resolve("board.state");
        new BoardStateFile(file, layout, new BoardWiring(layout, 0)).close();
        byte[] saved = Files.readAllBytes(file);
        return List.of(
                FuzzTarget.of(
                                "sim-request",
                                16 * FuzzTarget.KIB,
                                IllegalArgumentException.class,
                                SimulatorTargets::request)
                        .accepting(
                                "{`at`:`0x70.1`,`chip`:0,`open`:[3],`short`:`all`,`mend`:[1],`thermal`:true,`reset`:true,`chipId`:1,"
                                        + "`write`:{`0x00`:7},`inputPercent`:50,`analogVolts`:1.5,`errors`:2}",
                                "{`hung`:false,`muxReset`:true,`noisePercent`:0.5,`spoil`:{`0x02`:[255,0]}}")
                        .refusing("{`open`:3}"),
                FuzzTarget.of("stored-board", FuzzTarget.KIB, InputRefusal.class, input -> {
                            BoardWiring wiring = new BoardWiring(layout, 0);
                            new BoardStateFile(Files.write(file, input), layout, wiring).load();
                            wiring.trace();
                            if (input.length < saved.length) {
                                throw new InputRefusal("the chips start from reset");
                            }
                        })
                        .accepting(saved)
                        .refusing("BLSI"));
    }

    private static void request(byte[] input) {
        try (SimulatedBus bus = SimulatedBus.of("a", BOARD.values(), new ManualLane())) {
            Json.write(bus.request(Json.parseObject(input)));
        } catch (JsonException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
