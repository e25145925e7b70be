package io.backlight.api.mqtt;

import org.osgi.annotation.versioning.ConsumerType;

/** The owner of a {@link Connection}. No method may block. An exception is logged and harms nothing. */
@ConsumerType
public interface ConnectionListener {
    /** The will for the CONNECT that is about to be sent. Asked once for each, when the server has been reached. */
    Message will();

    /** What the connection publishes itself before a planned disconnection, given this link's will. */
    default Message farewell(Message will) {
        return will;
    }

    /** The broker has accepted the attempt. Comes before any message of that link. */
    void connected(Connection connection);

    /** Follows each {@link #connected}, unless the connection is closed first. */
    void lost();

    /**
     * A message has come. Called for one at a time, in order. Where the broker turns dots into slashes, as RabbitMQ
     * does, the topic has the dots of its filter back, once that filter has been asked for.
     */
    void received(Received message);
}
