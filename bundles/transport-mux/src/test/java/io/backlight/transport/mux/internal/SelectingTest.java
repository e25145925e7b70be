package io.backlight.transport.mux.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.support.bus.TracedBus;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectingTest {
    private final Rack rack = new Rack("0x70, 0x71, 0x71.3/0x72");
    private final Mux a = rack.add("a", "wire", 0x70);
    private final Mux b = rack.add("b", "wire", 0x71);
    private final Mux c = rack.add("c", "b.3", 0x72);

    @Test
    void sendsOnlyTheSelectsThatAreNeeded() throws Exception {
        assertThat(rack.trace("a.1")).isEqualTo("W 0x71 0x00, W 0x70 0x02, read");
        assertThat(rack.trace("a.1")).isEqualTo("read");
        assertThat(rack.trace("a.7")).isEqualTo("W 0x70 0x80, read");
        assertThat(rack.trace("c.0")).isEqualTo("W 0x70 0x00, W 0x71 0x08, W 0x72 0x01, read");
        assertThat(rack.trace("b.0")).isEqualTo("W 0x71 0x01, read");
        assertThat(rack.trace("c.0")).isEqualTo("W 0x71 0x08, read");
    }

    @Test
    void aPortKnowsItsRouteLaneAndCost() {
        assertThat(rack.ports.get("c.5").route()).containsExactly("wire", "0x71.3", "0x72.5");
        assertThat(rack.ports.get("c.5").lane()).isSameAs(rack.lane);
        assertThat(rack.ports.get("a.0").readNanos()).isEqualTo(590_000);
        assertThat(rack.ports.get("c.5").readNanos()).isEqualTo(790_000);
    }

    @Test
    void afterARestartItClosesAMuxThatIsNotRunningYet() throws Exception {
        rack.readId("b.0");
        rack.restart();
        rack.switchboard.addMux(a);
        assertThat(rack.trace("a.0")).isEqualTo("W 0x71 0x00, W 0x70 0x01, read");
    }

    @Test
    void noPortOpensWhileAnotherCannotBeClosed() throws Exception {
        rack.readId("a.0");
        rack.history.clear();
        rack.wire.request("{'errors':2}");

        assertThatThrownBy(() -> rack.readId("b.0")).hasMessageContaining("closing the ports of the mux at 0x71");
        assertThat(rack.traffic()).isEqualTo("W 0x70 0x00 failed, W 0x71 0x00 failed");
        assertThat(rack.trace("a.0")).isEqualTo("W 0x70 0x01, read");
    }

    @Test
    void aSelectThatFailedCountsAsOpen() throws Exception {
        rack.readId("a.0");
        rack.wire.request("{'errors':1}");
        assertThatThrownBy(() -> rack.readId("a.1")).hasMessageContaining("selecting a port of the mux at 0x70");
        assertThat(rack.trace("b.0")).isEqualTo("W 0x70 0x00, W 0x71 0x01, read");
    }

    @Test
    void aMuxThatWasResetIsSelectedAgainUnnoticed() throws Exception {
        rack.readId("c.2");
        rack.wire.request("{'muxReset':true}");
        assertThat(rack.trace("c.2")).endsWith("W 0x72 0x04, read");
    }

    @Test
    void aDeadChipIsNotAskedForEver() throws Exception {
        rack.readId("a.0");
        rack.wire.request("{'at':'0x70.0','unplugged':true}");
        rack.history.clear();
        assertThatThrownBy(() -> rack.readId("a.0")).hasMessageContaining("nothing answers at 0x2C");
        assertThat(rack.history.transfers()).hasSize(3);
    }

    @Test
    void aMissingMuxHarmsNoOther() throws Exception {
        rack.add("ghost", "wire", 0x77);
        assertThatThrownBy(() -> rack.readId("ghost.0")).hasMessageContaining("nothing answers at 0x77");
        assertThat(rack.trace("a.0"))
                .isEqualTo("W 0x77 0x00 failed, W 0x70 0x00, ".repeat(2) + "W 0x77 0x00 failed, W 0x70 0x01, read");
        assertThat(rack.trace("a.1"))
                .isEqualTo("W 0x77 0x00 failed, W 0x70 0x00, W 0x77 0x00 failed, W 0x70 0x02, read");
    }

    @Test
    void aPortCannotBeUsedToWriteToTheMuxesAboveIt() throws Exception {
        assertThatThrownBy(() -> rack.ports.get("c.0").readByte(0x70, 0x03)).hasMessageContaining("address of a mux");
        assertThat(rack.wire.receiveByte(0x70)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"true,W 0x71 0x00", "false,''"})
    void onlyADeletedMuxIsClosed(boolean deleted, String traffic) throws Exception {
        Bus port = rack.ports.get("c.0");
        rack.readId("c.0");
        rack.history.clear();
        rack.switchboard.removeMux(b, deleted);
        rack.lane.run();
        assertThatThrownBy(() -> port.readByte(0x2C, 0)).hasMessageContaining("stopped");
        assertThat(rack.traffic()).isEqualTo(traffic);
        assertThat(rack.ports.keySet()).isEqualTo(Set.copyOf(a.portNames()));
    }

    @Test
    void portsComeAndGoWithTheirBus() {
        rack.switchboard.removeBus(rack.wire);
        assertThat(rack.ports).isEmpty();
        rack.switchboard.addBus(rack.wire);
        assertThat(rack.ports).hasSize(24);
    }

    @Test
    void aSimulatedBusDoesNotTakeTheMuxesOfARealOneOfItsName() {
        Rack other = new Rack("0x70");
        Bus real = new TracedBus(other.wire);

        rack.switchboard.addBus(real);
        rack.switchboard.removeBus(rack.wire);
        rack.switchboard.addBus(rack.wire);
        assertThat(rack.ports.get("a.0").lane()).isSameAs(other.lane);

        rack.switchboard.removeBus(real);
        assertThat(rack.ports.get("a.0").lane()).isSameAs(rack.lane);
    }

    @Test
    void aCollidingMuxWaitsUntilItsRivalHasGone() {
        rack.add("twin", "wire", 0x70);
        assertThat(rack.problems).singleElement().asString().contains("collides with backlight.bus.mux-a.cfg");
        assertThat(rack.ports).doesNotContainKey("twin.0");
        rack.switchboard.removeMux(a, true);
        assertThat(rack.problems).isEmpty();
        assertThat(rack.ports).containsKey("twin.0");
    }

    @Property(seed = "1", tries = 100)
    void everyWriteReachesItsOwnChipWhateverGoesWrong(@ForAll long seed) {
        SelectingTest fresh = new SelectingTest();
        fresh.disturb(new Random(seed));
        assertThat(fresh.rack.clashes()).isEqualTo(0L);
    }

    private void disturb(Random random) {
        List<String> names =
                rack.ports.keySet().stream().filter(name -> !name.equals("b.3")).toList();
        for (int step = 0; step < 100; step++) {
            switch (random.nextInt(12)) {
                case 0 -> rack.wire.request(Map.of("errors", 1 + random.nextInt(2)));
                case 1 -> rack.wire.request("{'muxReset':true}");
                case 2 -> {
                    rack.restart();
                    List.of(c, b, a).forEach(rack.switchboard::addMux);
                }
                default -> write(rack.ports.get(names.get(random.nextInt(names.size()))), step);
            }
        }
    }

    private void write(Bus port, int value) {
        try {
            port.writeByte(0x2C, 0x07, value);
        } catch (BusException e) {
            assertThat(e).hasMessageMatching(".*(garbled|nothing answers).*");
            return;
        }
        String at = String.join("/", port.route().subList(1, port.route().size()));
        assertThat(((Map<?, ?>) rack.wire.request(Map.of("at", at)).get("registers")).get("0x07"))
                .isEqualTo(value);
    }
}
