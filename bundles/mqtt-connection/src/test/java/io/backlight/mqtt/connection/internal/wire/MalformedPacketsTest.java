package io.backlight.mqtt.connection.internal.wire;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MalformedPacketsTest {
    @ParameterizedTest
    @CsvSource({
        "2008 0000 05 2700000000, a Maximum Packet Size of 0",
        "2006 0000 03 210000, a Receive Maximum of 0",
        "2004 0000 01 24, a Maximum QoS with no value",
        "20 ffffffff7f, its length",
        "20 8380808000 000000, its length",
        "2006 0000 ffffff7f, longer than itself"
    })
    void theLinkEndsWithTheCause(String packet, String cause) {
        InputStream broker = new ByteArrayInputStream(HexFormat.of().parseHex(packet.replace(" ", "")));
        PacketReader noHandler = new PacketReader(broker, 30, null, 64, new PacketTrace("test"));

        assertThatThrownBy(noHandler::readOne).isInstanceOf(LinkException.class).hasMessageContaining(cause);
    }
}
