package io.backlight.mqtt.connection.internal.reconnect;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.packet.MqttDataTypes;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;

/** A loopback server whose every byte a test writes: for what real brokers do, but not on request. */
final class ScriptedBroker implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 60_000;

    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private Socket client = new Socket();

    ScriptedBroker() throws IOException {
        server.setSoTimeout(PATIENCE_MILLIS);
    }

    String address() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    /** Hangs up on the last client and waits for the next. */
    Socket accept() throws IOException {
        client.close();
        client = server.accept();
        client.setSoTimeout(PATIENCE_MILLIS);
        return client;
    }

    <T> T read(Class<T> type) throws IOException, MqttException {
        DataInputStream in = new DataInputStream(client.getInputStream());
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        packet.write(in.readByte());
        int length = MqttDataTypes.readVariableByteInteger(in).getValue();
        packet.writeBytes(MqttDataTypes.encodeVariableByteInteger(length));
        packet.writeBytes(in.readNBytes(length));
        return type.cast(MqttWireMessage.createWireMessage(packet.toByteArray()));
    }

    void write(String hex) throws IOException {
        client.getOutputStream().write(HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    void write(MqttWireMessage packet) throws IOException, MqttException {
        client.getOutputStream().write(packet.serialize());
    }

    /** Discards what the client sends until it hangs up. */
    void awaitHangUp() throws IOException {
        client.getInputStream().transferTo(OutputStream.nullOutputStream());
    }

    @Override
    public void close() throws IOException {
        client.close();
        server.close();
    }
}
