package io.backlight.shell.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.support.diagnosis.GatewaySnapshot;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.sim.internal.History;
import io.backlight.transport.sim.internal.SimulatedBus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

class BusScanTest {
    private final ManualLane lane = new ManualLane();
    private final History history = new History();
    private final SimulatedBus bus = SimulatedBus.of("b", Map.of("chip", "ISL97673"), lane, history);

    private String scan(String name) {
        CompletionStage<String> report =
                BusScan.of(new GatewaySnapshot(List.of(), List.of(bus), List.of(), Set.of()), name);
        lane.advance(Duration.ofMinutes(1));
        return report.toCompletableFuture().getNow("never ended");
    }

    @Test
    void findsTheChipAndWritesNothing() {
        assertThat(scan("b").lines()).hasSize(2).last().asString().matches("0x2C +answers 0x..");
        assertThat(history.writes()).isEmpty();
    }

    @Test
    void saysSoWhenNothingAnswers() {
        bus.request("{'unplugged':true}");
        assertThat(scan("b")).startsWith("Nothing answers on b");
    }

    @Test
    void aBusOnWhichEveryTransferFailsIsAnErrorAndNotEmpty() {
        bus.request("{'errors':200}");
        assertThatThrownBy(() -> scan("b")).hasCauseInstanceOf(IllegalStateException.class);
    }

    @Test
    void anUnknownBusIsRefusedWithTheNearest() {
        assertThatThrownBy(() -> scan("c")).hasMessage("no bus is named 'c'; the nearest is 'b'");
    }
}
