package io.backlight.api.mqtt;

import io.backlight.api.config.Settings;
import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Service: makes connections to MQTT 5 brokers. Thread-safe. */
@ProviderType
public interface Connector {
    /**
     * Reads the {@link ConnectionKeys} and the files that they name, recording what is wrong in the settings. It
     * touches no network, so a validator may call it.
     *
     * @return the broker, to be used only if the settings have no problems
     */
    Broker read(Settings settings);

    /** A broker and the way to log in to it. Two are equal if their settings are. */
    @ProviderType
    interface Broker {
        /** The address, in a normal form and free of secrets; of a list, all of them, joined by commas. */
        String url();

        /**
         * Each server's address. A connection starts with the first, goes on to the next when an attempt fails or a
         * link does not last, and stays with one that works.
         */
        default List<String> urls() {
            return List.of(url());
        }

        /**
         * The same servers, with the list turned so that this one of {@link #urls} is its first.
         *
         * @since 1.1
         */
        default Broker startingWith(String url) {
            return this;
        }

        /**
         * Starts to connect, and connects again after each loss until closed. Returns at once; the listener may be
         * called before it has.
         *
         * @param clientId used unless the key {@code client.id} gives another
         * @param sessionExpiry how long the broker keeps subscriptions and messages while the link is down; zero for a
         *     clean session each time
         */
        Connection open(String clientId, Duration sessionExpiry, ConnectionListener listener);

        /**
         * As {@link #open}, for a second connection to one of {@link #urls} alone. It leaves the first one's session
         * be: it has a clean one, {@code -side} after its client id, and neither will nor farewell.
         *
         * @since 1.1
         */
        default Connection openBeside(String url, String clientId, ConnectionListener listener) {
            throw new UnsupportedOperationException("a broker with several urls must implement this");
        }
    }
}
