package io.backlight.mqtt.connection.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.support.log.Log;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.jspecify.annotations.Nullable;

/** One attempt to connect and, if that succeeds, the connection until it ends. Thread-safe. */
final class Link {
    private static final Log LOG = Log.of(Link.class);

    /** Large, as a broker queues only so much for a client beyond this, and drops the rest of a burst. */
    private static final int RECEIVE_MAXIMUM = 10_000;

    /** Called with no lock held. {@link #ended} comes once, and never while {@link #up} runs. */
    interface Owner {
        void up(Link link);

        /** Returns whether the message was taken; if not, it stays the broker's. */
        boolean received(Received message);

        void ended(Link link, boolean wasUp, Throwable cause);

        /** Payloads are cut off one byte past this. */
        default int maxPayloadBytes() {
            return Received.MAX_PAYLOAD_BYTES;
        }
    }

    private final BrokerSettings settings;
    private final Lane lane;
    private final Owner owner;
    private final Transport transport;
    private final PahoClient client;
    private final Outbox outbox;
    private final AtomicBoolean decided = new AtomicBoolean();
    private final CompletableFuture<Boolean> cameUp = new CompletableFuture<>();
    private final CompletableFuture<Throwable> end = new CompletableFuture<>();
    private final List<CompletableFuture<Boolean>> subscribing = new CopyOnWriteArrayList<>();

    Link(BrokerSettings settings, String clientId, Lane lane, Refusals refusals, Owner owner) throws MqttException {
        this.settings = settings;
        this.lane = lane;
        this.owner = owner;
        transport = new Transport(settings);
        outbox = new Outbox(new Sender(), lane, settings.publishesPerSecond(), refusals);
        client = new PahoClient(
                clientId,
                new PahoNetwork(
                        transport,
                        lane,
                        in -> new InboundFilter(in, settings.keepAliveSeconds(), outbox, owner.maxPayloadBytes()),
                        this::end));
        client.setCallback(new Callback());
    }

    /** Starts the attempt. Whatever goes wrong, the owner hears of it as the end. */
    void connect(Duration sessionExpiry, @Nullable Message will) {
        Lane.Timer deadline =
                lane.schedule(Lane.Priority.COMMAND, settings.connectTimeout().toNanos(), this::giveUp);
        var unused = cameUp.thenRun(deadline::cancel);
        try {
            client.connect(options(sessionExpiry, will), null, PahoClient.listener(token -> announce(), this::end));
        } catch (MqttException | RuntimeException e) {
            end(e);
        } catch (NamedFile.Unusable e) {
            end(new LinkException(String.valueOf(e.getMessage())));
        }
    }

    Outbox outbox() {
        return outbox;
    }

    Optional<String> identityObjection() {
        return transport.identityObjection();
    }

    /** Sends one SUBSCRIBE; completes with whether all of it was granted. */
    CompletableFuture<Boolean> subscribe(List<String> filters) {
        CompletableFuture<Boolean> granted = new CompletableFuture<>();
        subscribing.add(granted);
        try {
            client.subscribe(
                    filters.stream()
                            .map(filter -> new MqttSubscription(filter, 1))
                            .toArray(MqttSubscription[]::new),
                    null,
                    PahoClient.listener(
                            token -> granted.complete(allGranted(filters, token.getReasonCodes())),
                            cause -> granted.complete(false)),
                    new MqttProperties());
        } catch (MqttException linkDown) {
            granted.complete(false);
        } catch (IllegalArgumentException e) {
            LOG.warn(settings.name() + ": cannot subscribe to " + filters + ": " + e.getMessage());
            granted.complete(false);
        }
        if (end.isDone()) {
            granted.complete(false);
        }
        subscribing.removeIf(CompletableFuture::isDone);
        return granted;
    }

    /** Disconnects so that the broker drops the will; completes when the link has ended. */
    CompletableFuture<?> sayGoodbye() {
        try {
            client.sayGoodbye();
        } catch (MqttException e) {
            end(e);
        }
        return end;
    }

    /** Cuts the link; Paho's threads then end by themselves. Only the first cause counts. */
    void end(Throwable cause) {
        if (!end.complete(cause)) {
            return;
        }
        transport.close();
        outbox.close(LinkException.reasonCodeOf(cause));
        subscribing.forEach(granted -> granted.complete(false));
        if (!decided.getAndSet(true)) {
            cameUp.complete(false);
        }
        var unused = cameUp.thenAccept(wasUp -> owner.ended(this, wasUp, cause));
    }

    private void giveUp() {
        end(new LinkException("no answer within " + settings.connectTimeout().toSeconds()
                + " s; check the network, and that the url's scheme fits its port"));
    }

    private MqttConnectionOptions options(Duration sessionExpiry, @Nullable Message will) throws NamedFile.Unusable {
        MqttConnectionOptions options = new MqttConnectionOptions();
        options.setCleanStart(sessionExpiry.isZero());
        options.setSessionExpiryInterval(sessionExpiry.toSeconds());
        options.setKeepAliveInterval(settings.keepAliveSeconds());
        options.setReceiveMaximum(RECEIVE_MAXIMUM);
        if (will != null) {
            options.setWill(will.topic(), PahoClient.toPaho(will));
        }
        if (!settings.login().username().isEmpty()) {
            options.setUserName(settings.login().username());
        }
        byte[] secret = settings.login().secret();
        if (secret.length > 0) {
            options.setPassword(secret);
        }
        return options;
    }

    private void announce() {
        if (!decided.getAndSet(true)) {
            try {
                owner.up(this);
            } finally {
                cameUp.complete(true);
            }
        }
    }

    private boolean allGranted(List<String> filters, int[] codes) {
        boolean all = true;
        for (int i = 0; i < Math.min(codes.length, filters.size()); i++) {
            if (codes[i] >= Reason.FIRST_FAILURE) {
                LOG.warn(settings.name() + ": the broker refused the subscription to " + filters.get(i) + ": "
                        + Reason.describe(codes[i]));
                all = false;
            }
        }
        return all;
    }

    private final class Sender implements Outbox.Wire {
        @Override
        public int send(Message message, IntConsumer onWritten) throws IOException {
            try {
                var written = message.qos() > 0
                        ? null
                        : PahoClient.listener(token -> onWritten.accept(token.getMessageId()), cause -> {});
                return client.publish(message.topic(), PahoClient.toPaho(message), null, written)
                        .getMessageId();
            } catch (MqttException e) {
                throw new IOException(e);
            }
        }

        @Override
        public void acknowledge(int packetId) {
            try {
                client.messageArrivedComplete(packetId, 1);
            } catch (MqttException linkDown) {
                // The broker sends the message again on the next link.
            }
        }
    }

    private final class Callback implements MqttCallback {
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            // Paho can hand over a waiting message before it reports the connection.
            announce();
            boolean unreadable = topic.equals(InboundFilter.UNREADABLE);
            if (unreadable) {
                LOG.warn(settings.name() + ": dropped a message whose topic or properties cannot be decoded;"
                        + " keep them to printable text, and Correlation Data under 32 KiB");
            }
            boolean taken = !end.isDone() && (unreadable || owner.received(PahoClient.fromPaho(topic, message)));
            if (taken && message.getQos() > 0) {
                outbox.acknowledgeWhenRoomy(message.getId());
            }
        }

        @Override
        public void disconnected(MqttDisconnectResponse response) {
            end(Objects.requireNonNullElseGet(response.getException(), EOFException::new));
        }

        @Override
        public void mqttErrorOccurred(MqttException exception) {
            end(exception);
        }

        @Override
        public void deliveryComplete(IMqttToken token) {}

        @Override
        public void connectComplete(boolean reconnect, String serverUri) {}

        @Override
        public void authPacketArrived(int reasonCode, MqttProperties properties) {}
    }
}
