package io.backlight.transport.mux.internal.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.support.bus.TracedBus;
import io.backlight.transport.mux.internal.config.Mux;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortSelectionTest {
    private final MuxFixture fixture = new MuxFixture("0x70, 0x71, 0x71.3/0x72");
    private final Mux a = fixture.add("a", "wire", 0x70);
    private final Mux b = fixture.add("b", "wire", 0x71);
    private final Mux c = fixture.add("c", "b.3", 0x72);

    @Test
    void sendsOnlyTheSelectsThatAreNeeded() throws Exception {
        assertThat(fixture.trace("a.1")).isEqualTo("W 0x71 0x00, W 0x70 0x02, read");
        assertThat(fixture.trace("a.1")).isEqualTo("read");
        assertThat(fixture.trace("a.7")).isEqualTo("W 0x70 0x80, read");
        assertThat(fixture.trace("c.0")).isEqualTo("W 0x70 0x00, W 0x71 0x08, W 0x72 0x01, read");
        assertThat(fixture.trace("b.0")).isEqualTo("W 0x71 0x01, read");
        assertThat(fixture.trace("c.0")).isEqualTo("W 0x71 0x08, read");
    }

    @Test
    void aPortKnowsItsRouteLaneAndCost() {
        assertThat(fixture.ports.get("c.5").route()).containsExactly("wire", "0x71.3", "0x72.5");
        assertThat(fixture.ports.get("c.5").lane()).isSameAs(fixture.lane);
        assertThat(fixture.ports.get("a.0").readNanos()).isEqualTo(590_000);
        assertThat(fixture.ports.get("c.5").readNanos()).isEqualTo(790_000);
    }

    @Test
    void afterARestartItClosesAMuxThatIsNotRunningYet() throws Exception {
        fixture.readId("b.0");
        fixture.restart();
        fixture.registry.addMux(a);
        assertThat(fixture.trace("a.0")).isEqualTo("W 0x71 0x00, W 0x70 0x01, read");
    }

    @Test
    void noPortOpensWhileAnotherCannotBeClosed() throws Exception {
        fixture.readId("a.0");
        fixture.history.clear();
        fixture.wire.request("{'errors':2}");

        assertThatThrownBy(() -> fixture.readId("b.0")).hasMessageContaining("closing the ports of the mux at 0x71");
        assertThat(fixture.traffic()).isEqualTo("W 0x70 0x00 failed, W 0x71 0x00 failed");
        assertThat(fixture.trace("a.0")).isEqualTo("W 0x70 0x01, read");
    }

    @Test
    void aSelectThatFailedCountsAsOpen() throws Exception {
        fixture.readId("a.0");
        fixture.wire.request("{'errors':1}");
        assertThatThrownBy(() -> fixture.readId("a.1")).hasMessageContaining("selecting a port of the mux at 0x70");
        assertThat(fixture.trace("b.0")).isEqualTo("W 0x70 0x00, W 0x71 0x01, read");
    }

    @Test
    void aMuxThatWasResetIsSelectedAgainUnnoticed() throws Exception {
        fixture.readId("c.2");
        fixture.wire.request("{'muxReset':true}");
        assertThat(fixture.trace("c.2")).endsWith("W 0x72 0x04, read");
    }

    @Test
    void aDeadChipIsNotAskedForEver() throws Exception {
        fixture.readId("a.0");
        fixture.wire.request("{'at':'0x70.0','unplugged':true}");
        fixture.history.clear();
        assertThatThrownBy(() -> fixture.readId("a.0")).hasMessageContaining("nothing answers at 0x2C");
        assertThat(fixture.history.transfers()).hasSize(3);
    }

    @Test
    void aMissingMuxHarmsNoOther() throws Exception {
        fixture.add("ghost", "wire", 0x77);
        assertThatThrownBy(() -> fixture.readId("ghost.0")).hasMessageContaining("nothing answers at 0x77");
        assertThat(fixture.trace("a.0"))
                .isEqualTo("W 0x77 0x00 failed, W 0x70 0x00, ".repeat(2) + "W 0x77 0x00 failed, W 0x70 0x01, read");
        assertThat(fixture.trace("a.1"))
                .isEqualTo("W 0x77 0x00 failed, W 0x70 0x00, W 0x77 0x00 failed, W 0x70 0x02, read");
    }

    @Test
    void aPortCannotBeUsedToWriteToTheMuxesAboveIt() throws Exception {
        assertThatThrownBy(() -> fixture.ports.get("c.0").readByte(0x70, 0x03))
                .hasMessageContaining("address of a mux");
        assertThat(fixture.wire.receiveByte(0x70)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"true,W 0x71 0x00", "false,''"})
    void onlyADeletedMuxIsClosed(boolean deleted, String traffic) throws Exception {
        Bus port = fixture.ports.get("c.0");
        fixture.readId("c.0");
        fixture.history.clear();
        fixture.registry.removeMux(b, deleted);
        fixture.lane.run();
        assertThatThrownBy(() -> port.readByte(0x2C, 0)).hasMessageContaining("stopped");
        assertThat(fixture.traffic()).isEqualTo(traffic);
        assertThat(fixture.ports.keySet()).isEqualTo(Set.copyOf(a.portNames()));
    }

    @Test
    void portsComeAndGoWithTheirBus() {
        fixture.registry.removeBus(fixture.wire);
        assertThat(fixture.ports).isEmpty();
        fixture.registry.addBus(fixture.wire);
        assertThat(fixture.ports).hasSize(24);
    }

    @Test
    void aSimulatedBusDoesNotTakeTheMuxesOfARealOneOfItsName() {
        MuxFixture other = new MuxFixture("0x70");
        Bus real = new TracedBus(other.wire);

        fixture.registry.addBus(real);
        fixture.registry.removeBus(fixture.wire);
        fixture.registry.addBus(fixture.wire);
        assertThat(fixture.ports.get("a.0").lane()).isSameAs(other.lane);

        fixture.registry.removeBus(real);
        assertThat(fixture.ports.get("a.0").lane()).isSameAs(fixture.lane);
    }

    @Test
    void aCollidingMuxWaitsUntilItsRivalHasGone() {
        fixture.add("twin", "wire", 0x70);
        assertThat(fixture.problems).singleElement().asString().contains("collides with backlight.bus.mux-a.cfg");
        assertThat(fixture.ports).doesNotContainKey("twin.0");
        fixture.registry.removeMux(a, true);
        assertThat(fixture.problems).isEmpty();
        assertThat(fixture.ports).containsKey("twin.0");
    }

    @Property(seed = "1", tries = 100)
    void everyWriteReachesItsOwnChipWhateverGoesWrong(@ForAll long seed) {
        PortSelectionTest fresh = new PortSelectionTest();
        fresh.disturb(new Random(seed));
        assertThat(fresh.fixture.clashes()).isEqualTo(0L);
    }

    private void disturb(Random random) {
        List<String> names = fixture.ports.keySet().stream()
                .filter(name -> !name.equals("b.3"))
                .toList();
        for (int step = 0; step < 100; step++) {
            switch (random.nextInt(12)) {
                case 0 -> fixture.wire.request(Map.of("errors", 1 + random.nextInt(2)));
                case 1 -> fixture.wire.request("{'muxReset':true}");
                case 2 -> {
                    fixture.restart();
                    List.of(c, b, a).forEach(fixture.registry::addMux);
                }
                default -> write(fixture.ports.get(names.get(random.nextInt(names.size()))), step);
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
        assertThat(((Map<?, ?>) fixture.wire.request(Map.of("at", at)).get("registers")).get("0x07"))
                .isEqualTo(value);
    }

    @Test
    void aPortIsStoppedAsSoonAsAnyBusOnItsWayIs() {
        MuxFixture stopping = new MuxFixture("0x70");
        Mux outer = stopping.add("outer", "wire", 0x70);
        stopping.add("inner", "outer.0", 0x71);
        Bus before = stopping.ports.get("inner.3");
        assertThat(before.isStopped()).isFalse();

        stopping.registry.removeMux(outer, false);
        stopping.registry.addMux(outer);
        Bus after = stopping.ports.get("inner.3");
        assertThat(before.isStopped()).isTrue();
        assertThat(after.isStopped()).isFalse();

        stopping.wire.close();
        assertThat(after.isStopped()).isTrue();
    }
}
