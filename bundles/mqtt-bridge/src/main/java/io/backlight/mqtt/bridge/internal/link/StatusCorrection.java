package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Connector;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sets the gateway's status to {@code offline} at a broker that it has left, over a second connection, each time that
 * broker comes back.
 *
 * <p>The broker may be a node of the same cluster as the one in use, where that would be false. So {@code online} is
 * first repeated on the link in use: if it arrives here, the two share their topics. In case it only cannot be read
 * here, it is repeated after each {@code offline} too. The listener's methods are thread-safe; the rest is for the lane.
 */
final class StatusCorrection implements ConnectionListener {
    /** For a message to cross a cluster. */
    static final Duration CROSSING = Duration.ofSeconds(2);

    /** Until then, a crash may bring {@code online} back: Mosquitto saves its retained messages every 30 minutes. */
    static final Duration UNTIL_SAVED = Duration.ofHours(1);

    /** Until then, the will of the old link may still come, and cross to the broker in use. */
    static final Duration UNTIL_WILL = Duration.ofMinutes(5);

    static final Duration RETRY = Duration.ofSeconds(30);

    private static final Log LOG = Log.of(StatusCorrection.class);

    /** Called on the lane. */
    interface Owner {
        /** On the link in use, if that is up. */
        CompletionStage<?> repeatOnline();

        void sideConnected();

        /** The second connection has lasted long enough to judge. */
        void sideLasted();

        /** This broker needs no more care. */
        void done(String url);
    }

    private final String url;
    private final String statusTopic;
    private final Lane lane;
    private final Owner owner;
    private @Nullable Connection connection;
    private int epoch;
    private boolean shared;
    private boolean saysOffline;
    private boolean hasPublished;
    private boolean refusalLogged;

    StatusCorrection(String url, String statusTopic, Lane lane, Owner owner) {
        this.url = url;
        this.statusTopic = statusTopic;
        this.lane = lane;
        this.owner = owner;
    }

    void start(Connector.Broker broker, String clientId) {
        connection = broker.openBeside(url, clientId, this);
    }

    void close() {
        epoch++;
        Connection open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
        if (hasPublished) {
            // The bridge may be returning to this broker, and be overtaken by a last "offline".
            lane.schedule(Lane.Priority.COMMAND, CROSSING.toNanos(), this::sayOnline);
        }
    }

    @Override
    public Message will() {
        return offline();
    }

    @Override
    public void connected(Connection opened) {
        whileOpen(() -> {
            epoch++;
            owner.sideConnected();
            shared = false;
            saysOffline = false;
            whenDone(
                    opened.subscribe(List.of(statusTopic)),
                    granted -> whenDone(owner.repeatOnline(), sent -> after(CROSSING, () -> decide(opened))));
        });
    }

    @Override
    public void lost() {
        whileOpen(() -> epoch++);
    }

    @Override
    public void received(Received message) {
        whileOpen(() -> {
            boolean online = Arrays.equals(message.payload(), JsonPayloads.presence(true));
            saysOffline = !online;
            shared |= online && !message.replayed();
            if (shared && !online && message.payload().length > 0) {
                sayOnline();
            }
        });
    }

    private void decide(Connection side) {
        owner.sideLasted();
        if (shared) {
            LOG.info(url + " shares its topics with the broker in use, so its status stays");
            after(UNTIL_WILL, () -> owner.done(url));
        } else if (saysOffline) {
            after(UNTIL_SAVED, () -> owner.done(url));
        } else {
            hasPublished = true;
            CompletionStage<Delivery> delivery = side.publish(offline());
            var unused = delivery.thenRun(() -> lane.execute(Lane.Priority.COMMAND, () -> {
                sayOnline();
                lane.schedule(Lane.Priority.COMMAND, CROSSING.toNanos(), this::sayOnline);
            }));
            whenDone(delivery, result -> published(side, result));
        }
    }

    private void published(Connection side, Delivery delivery) {
        if (delivery == Delivery.ACCEPTED) {
            LOG.info("Set " + statusTopic + " to offline at " + url + ", which this gateway has left");
            after(UNTIL_SAVED, () -> owner.done(url));
            return;
        }
        if (delivery != Delivery.LOST && !refusalLogged) {
            refusalLogged = true;
            LOG.warn(url + ", which this gateway has left, refuses " + statusTopic
                    + " and may go on saying online; allow the topic to the second client id too");
        }
        after(RETRY, () -> decide(side));
    }

    private void sayOnline() {
        var unused = owner.repeatOnline();
    }

    private Message offline() {
        return Message.retained(statusTopic, JsonPayloads.presence(false));
    }

    private void whileOpen(Runnable step) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            if (connection != null) {
                step.run();
            }
        });
    }

    private <T> void whenDone(CompletionStage<T> step, Consumer<T> then) {
        int mine = epoch;
        var unused = step.thenAccept(result -> whileOpen(() -> {
            if (epoch == mine) {
                then.accept(result);
            }
        }));
    }

    private void after(Duration delay, Runnable then) {
        int mine = epoch;
        lane.schedule(Lane.Priority.COMMAND, delay.toNanos(), () -> {
            if (epoch == mine) {
                then.run();
            }
        });
    }
}
