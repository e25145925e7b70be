package io.backlight.mqtt.connection.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class PacketIdsTest {
    private final PacketIds ids = new PacketIds();

    @Test
    void goRoundWithoutZeroAndWithoutOneThatIsInUse() throws IOException {
        ids.use(ids.next(), 7);
        for (int expected = 2; expected <= 0xFFFF; expected++) {
            assertThat(ids.next()).isEqualTo(expected);
        }

        assertThat(ids.next()).isEqualTo(2);
        assertThat(ids.free(1)).isEqualTo(7);
        assertThat(ids.free(1)).isZero();
    }

    @Test
    void whenAllAreInUseNoneIsGiven() throws IOException {
        for (int i = 0; i < 0xFFFF; i++) {
            ids.use(ids.next(), 1);
        }

        assertThatIOException().isThrownBy(ids::next);
    }
}
