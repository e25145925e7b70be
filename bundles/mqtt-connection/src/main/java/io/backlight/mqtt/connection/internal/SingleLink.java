package io.backlight.mqtt.connection.internal;

import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.support.lane.ThreadLane;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.mqttv5.common.MqttException;

/**
 * One connection with a clean session and no will, which is not mended when lost. The command line takes it from this
 * jar, outside any framework, so that it reaches brokers exactly as a gateway does.
 */
public final class SingleLink implements AutoCloseable {
    /** Room for the {@code info} of a gateway with thousands of displays. */
    private static final int MAX_PAYLOAD_BYTES = 16 << 20;

    private final BrokerSettings settings;
    private final ThreadLane lane = ThreadLane.start("link");
    private final Link link;

    /** No method may block. */
    public interface Listener {
        void connected();

        void received(Received message);

        /** The attempt has failed, or the connection is lost. Comes once, and last. */
        void ended(String why);
    }

    /**
     * Reads the {@code ConnectionKeys} and starts to connect.
     *
     * @throws IllegalArgumentException if the settings have problems, which they then list
     */
    public SingleLink(Settings keys, String clientId, Listener listener) {
        try {
            settings = BrokerSettings.read(keys, Path.of(""));
            if (!keys.problems().isEmpty()) {
                throw new IllegalArgumentException("the settings have problems");
            }
            String id = settings.clientId().isEmpty() ? clientId : settings.clientId();
            link = new Link(settings, id, lane, new Refusals(settings.name(), lane::nanoTime), new Owner(listener));
        } catch (MqttException | IllegalArgumentException e) {
            lane.close();
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        link.connect(Duration.ZERO, null);
    }

    public CompletableFuture<Delivery> publish(Message message) {
        return link.outbox().publish(message).toCompletableFuture();
    }

    /** Completes with whether the broker granted every filter. */
    public CompletableFuture<Boolean> subscribe(List<String> filters) {
        return link.subscribe(filters);
    }

    @Override
    public void close() {
        link.sayGoodbye().copy().completeOnTimeout(null, 1, TimeUnit.SECONDS).join();
        link.end(new LinkException("closed"));
        lane.close();
    }

    private final class Owner implements Link.Owner {
        private final Listener listener;

        Owner(Listener listener) {
            this.listener = listener;
        }

        @Override
        public void up(Link link) {
            listener.connected();
        }

        @Override
        public boolean received(Received message) {
            listener.received(message);
            return true;
        }

        @Override
        public void ended(Link link, boolean wasUp, Throwable cause) {
            listener.ended((wasUp ? "lost the connection to " : "cannot connect to ") + settings.url() + ": "
                    + Diagnosis.of(cause, settings.url(), wasUp));
        }

        @Override
        public int maxPayloadBytes() {
            return MAX_PAYLOAD_BYTES;
        }
    }
}
