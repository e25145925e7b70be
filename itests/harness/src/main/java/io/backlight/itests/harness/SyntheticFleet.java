package io.backlight.itests.harness;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.paho.mqttv5.common.packet.MqttDataTypes;

/**
 * Publishes what thousands of gateways would, at QoS 1. It writes the packets itself, as a client library would take
 * more of the machine than what is being measured.
 */
public final class SyntheticFleet implements AutoCloseable {
    public static final List<String> DISPLAYS = List.of("gate", "kiosk", "lobby", "platform");

    /** One gateway in this many has a failed string on its {@code lobby}. */
    public static final int FAULT_PERIOD = 25;

    /** Mosquitto's Receive Maximum. */
    private static final int WINDOW = 20;

    private static final byte[] CONNECT = {0x10, 13, 0, 4, 'M', 'Q', 'T', 'T', 5, 2, 0, 0, 0, 0, 0};

    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;
    private int inFlight;

    public SyntheticFleet(int port) {
        try {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setTcpNoDelay(true);
            socket.setSoTimeout((int) Wait.PATIENCE.toMillis());
            in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
            out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), 1 << 16));
            out.write(CONNECT);
            out.flush();
            readPacket(0x20);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String gateway(int number) {
        return "gw" + Integer.toString(100_000 + number).substring(1);
    }

    /** The retained topics of so many gateways, numbered from 0, with four displays each. */
    public SyntheticFleet announce(int gateways) {
        for (int number = 0; number < gateways; number++) {
            String id = gateway(number);
            retain(id + "/status", "online");
            retain(id + "/info", info(id, DISPLAYS));
            for (String display : DISPLAYS) {
                boolean faulty = number % FAULT_PERIOD == FAULT_PERIOD - 1 && display.equals("lobby");
                retain(id + "/display/" + display + "/availability", "online");
                retain(id + "/display/" + display + "/state", state(60, faulty, Instant.now()));
            }
        }
        return flush();
    }

    public static String info(String gateway, List<String> displays) {
        String entries = displays.stream()
                .map(name -> "{'name':'" + name + "','chip':'ISL97673','bus':'main','address':44,"
                        + "'groups':['all','indoor'],'channels':[0,1,2,3,4,5],'channelSets':{},"
                        + "'abilities':['state','brightness','transition','channels','identify'],'pollMs':100,"
                        + "'details':{'dimming':'pwm','rset.ohms':20100,'route':['main']}}")
                .collect(Collectors.joining(","));
        return quoted("{'gateway':'" + gateway + "','version':'0.1.0','displays':[" + entries
                + "],'bundles':[],'errors':[]}");
    }

    public static String state(int brightness, boolean faulty, Instant time) {
        return quoted("{'state':'ON','brightness':" + brightness + ",'channels':[0,1,2,3,4,5],'failedChannels':"
                + (faulty ? "[3],'faults':['channel-failed']" : "[],'faults':[]") + ",'pwm':153,'dc':255,'time':'"
                + time.truncatedTo(ChronoUnit.MILLIS) + "'}");
    }

    public static String event(String gateway, String journal, long seq) {
        return quoted("{'journal':'" + journal + "','seq':" + seq + ",'time':'2026-01-31T12:00:00.123Z','gateway':'"
                + gateway + "','display':'" + DISPLAYS.get((int) (seq % DISPLAYS.size())) + "','type':'"
                + (seq % 97 == 0 ? "overcurrent" : "channel-failed") + "','state':'"
                + (seq % 2 == 0 ? "cleared" : "raised") + "','severity':'major','channel':3}");
    }

    /** Sends the event with this place in a stream that takes the gateways in turn. */
    public void sendEvent(int gateways, long index) {
        String id = gateway((int) (index % gateways));
        send(id + "/events", event(id, "babd17968a1788ea", index / gateways + 1));
    }

    /** The topic is below {@code backlight/}. */
    public SyntheticFleet send(String topic, String payload) {
        return publish(0x32, topic, payload);
    }

    public SyntheticFleet retain(String topic, String payload) {
        return publish(0x33, topic, payload);
    }

    /** Waits until the broker has acknowledged all. */
    public SyntheticFleet flush() {
        try {
            out.flush();
            for (; inFlight > 0; inFlight--) {
                byte[] answer = readPacket(0x40);
                if (answer.length > 2 && answer[2] < 0) {
                    throw new IOException("the broker refused a message: " + (answer[2] & 0xFF));
                }
            }
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private SyntheticFleet publish(int firstByte, String topic, String payload) {
        byte[] name = ("backlight/" + topic).getBytes(StandardCharsets.UTF_8);
        byte[] body = payload.getBytes(StandardCharsets.UTF_8);
        try {
            out.write(firstByte);
            out.write(MqttDataTypes.encodeVariableByteInteger(name.length + body.length + 5));
            out.writeShort(name.length);
            out.write(name);
            out.writeShort(++inFlight);
            out.write(0);
            out.write(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return inFlight == WINDOW ? flush() : this;
    }

    private byte[] readPacket(int firstByte) throws IOException {
        int first = in.readUnsignedByte();
        if (first != firstByte) {
            throw new IOException("expected the packet " + firstByte + ", but got " + first);
        }
        return in.readNBytes(MqttDataTypes.readVariableByteInteger(in).getValue());
    }

    private static String quoted(String json) {
        return json.replace('\'', '"');
    }
}
