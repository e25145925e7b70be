package io.backlight.transport.mux.internal.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.mux.internal.config.Mux;
import io.backlight.transport.mux.internal.config.MuxPart;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Muxes that stop answering, on a wire of its own that reports a NACK as either kind of failure. */
class DeadMuxTest {
    private static final List<Integer> ADDRESSES = List.of(0x70, 0x71, 0x72, 0x73);

    /** A chip behind every port. Reading one gives the address of its mux. */
    private static final class FaultyWire implements Bus {
        final Map<Integer, Integer> controls = new HashMap<>();
        final Set<Integer> dead = new HashSet<>();
        final BusException.Kind kind;
        private final ManualLane lane = new ManualLane();
        int failuresToCome;

        FaultyWire(BusException.Kind kind) {
            this.kind = kind;
        }

        @Override
        public String name() {
            return "wire";
        }

        @Override
        public List<String> route() {
            return List.of("wire");
        }

        @Override
        public Lane lane() {
            return lane;
        }

        @Override
        public long readNanos() {
            return 0;
        }

        @Override
        public int readByte(int address, int register) throws BusException {
            List<Integer> open = ADDRESSES.stream()
                    .filter(mux -> !dead.contains(mux) && controls.getOrDefault(mux, 0) != 0)
                    .toList();
            assertThat(open).as("muxes with an open port").hasSizeLessThan(2);
            failIf(open.isEmpty());
            return open.get(0);
        }

        @Override
        public void writeByte(int address, int register, int value) {
            throw new AssertionError("nothing is written in these tests");
        }

        @Override
        public int receiveByte(int address) {
            throw new AssertionError("a mux's control register was read, and a read may be corrupt");
        }

        @Override
        public void sendByte(int address, int value) throws BusException {
            failIf(dead.contains(address));
            controls.put(address, value);
        }

        private void failIf(boolean silent) throws BusException {
            if (failuresToCome-- > 0 || silent) {
                throw new BusException(kind, "Input/output error");
            }
        }
    }

    private FaultyWire wire;
    private PortSelector selector;

    @ParameterizedTest
    @EnumSource(names = {"NO_ANSWER", "TRANSFER"})
    void deadMuxesFailNoTransferBehindTheOthersAndAreClosedWhenTheyReturn(BusException.Kind kind) throws Exception {
        start(kind);
        wire.dead.add(0x73);
        assertThat(read(0x72)).isEqualTo(0x72);
        wire.dead.add(0x72);

        for (int round = 0; round < 3; round++) {
            assertThat(read(0x70)).isEqualTo(0x70);
            assertThatThrownBy(() -> read(0x72)).hasMessageContaining("mux at 0x72");
            assertThat(read(0x71)).isEqualTo(0x71);
        }

        wire.dead.clear();
        assertThat(read(0x70)).isEqualTo(0x70);
        assertThat(read(0x72)).isEqualTo(0x72);
    }

    @ParameterizedTest
    @EnumSource(names = {"NO_ANSWER", "TRANSFER"})
    void noBurstOfFailuresMakesALiveMuxPassForDead(BusException.Kind kind) throws Exception {
        for (int length = 1; length < 20; length++) {
            start(kind);
            read(0x70);
            wire.failuresToCome = length;
            while (wire.failuresToCome > 0) {
                try {
                    assertThat(read(0x71)).isEqualTo(0x71);
                } catch (BusException e) {
                    assertThat(e).hasMessageContaining("Input/output error");
                }
            }
            assertThat(read(0x71)).isEqualTo(0x71);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NO_ANSWER", "TRANSFER"})
    void aMuxThatReturnsOpenIsClosedThoughItMissesOneWrite(BusException.Kind kind) throws Exception {
        start(kind);
        read(0x70);
        wire.dead.add(0x70);
        read(0x71);

        wire.dead.clear();
        wire.failuresToCome = 1;

        assertThat(read(0x72)).isEqualTo(0x72);
    }

    private void start(BusException.Kind kind) {
        wire = new FaultyWire(kind);
        selector = new PortSelector(wire, () -> ADDRESSES);
        ADDRESSES.forEach(selector::announce);
    }

    private int read(int mux) throws BusException {
        return new PortBus(new Mux("m", "wire", mux, MuxPart.PCA9548, 8), 1, selector).readByte(0x2C, 0);
    }
}
