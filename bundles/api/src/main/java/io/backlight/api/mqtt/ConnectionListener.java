package io.backlight.api.mqtt;

import org.osgi.annotation.versioning.ConsumerType;

/** The owner of a {@link Connection}. No method may block. An exception is logged and harms nothing. */
@ConsumerType
public interface ConnectionListener {
    /** The will for the attempt that is about to be made. Asked once for each attempt. */
    Message will();

    /** The broker has accepted the attempt. Comes before any message of that link. */
    void connected(Connection connection);

    /** Follows each {@link #connected}, unless the connection is closed first. */
    void lost();

    /** A message has come. Called for one at a time, in order. */
    void received(Received message);
}
