package io.backlight.api.mqtt;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** One configured JSON bridge, as one {@link BridgeExtension} sees it. Thread-safe; no method blocks. */
@ProviderType
public interface Bridge {
    /** The factory PID of bridges' configurations. */
    String PID = "backlight.mqtt";

    /** The name of its configuration. */
    String name();

    String root();

    String gatewayId();

    /** {@code <root>/<gateway id>}. */
    default String gatewayTopic() {
        return root() + "/" + gatewayId();
    }

    /** {@code <root>/<gateway id>/display/<name>}. */
    default String displayTopic(String display) {
        return gatewayTopic() + "/display/" + display;
    }

    /** The discovery prefix, if Home Assistant is switched on for this bridge. */
    Optional<String> homeAssistantPrefix();

    /** Whether remote configuration is switched on for this bridge. */
    boolean remoteConfig();

    /** Whether this bridge's broker may be used to update and look after the gateway. Only a local file says so. */
    default boolean remoteAdmin() {
        return false;
    }

    /**
     * {@code <root>/<gateway id>/admin/<request>}. Extensions that serve such requests all subscribe to
     * {@code adminTopic("+")}, which costs the broker one subscription, and pass over those that are not theirs.
     */
    default String adminTopic(String request) {
        return gatewayTopic() + "/admin/" + request;
    }

    /** Publishes once; {@link Delivery#LOST} while the link is down. */
    CompletionStage<Delivery> publish(Message message);

    /**
     * Keeps a retained message at the broker for as long as a display exists. The bridge sends it now and after each
     * connection. It removes it when the display's configuration is deleted, even while the gateway is down, or when
     * the bridge starts with Home Assistant switched off or under another prefix.
     *
     * @param payload empty to remove the message, which sends nothing if the bridge never kept one
     */
    void retain(String display, String topic, byte[] payload);

    /**
     * Sends the gateway's status and a display's availability, state and telemetry again in about a second, which gives
     * a consumer that has just started the time to subscribe.
     */
    default void republish(String display) {}

    /**
     * Answers a request at its Response Topic with its Correlation Data; or at the fallback topic, if it names none or
     * one that is not allowed. A reply that meets a lost link is sent once more on the next.
     */
    CompletionStage<Delivery> reply(Received request, String fallbackTopic, byte[] payload);
}
