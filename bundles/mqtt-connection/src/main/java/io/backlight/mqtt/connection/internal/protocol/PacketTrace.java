package io.backlight.mqtt.connection.internal.protocol;

import io.backlight.support.log.Log;
import java.util.function.Supplier;

/**
 * Logs a link's packets at the level trace. Payloads, passwords and Correlation Data are never handed to it: any of them
 * may be a secret, as the payloads of remote configuration are.
 */
public record PacketTrace(String name) {
    private static final Log LOG = Log.of(PacketTrace.class);

    public boolean isOn() {
        return LOG.isTrace();
    }

    public void sent(Supplier<String> packet) {
        if (isOn()) {
            LOG.trace(() -> name + " > " + packet.get());
        }
    }

    public void received(Supplier<String> packet) {
        if (isOn()) {
            LOG.trace(() -> name + " < " + packet.get());
        }
    }

    public static String publish(String topic, int packetId, int qos, boolean retain, int payloadBytes) {
        return "PUBLISH id=" + packetId + " qos=" + qos + (retain ? " retain " : " ") + topic + " (" + payloadBytes
                + " bytes)";
    }
}
