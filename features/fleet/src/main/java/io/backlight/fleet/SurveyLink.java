package io.backlight.fleet;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A connection to the broker, as one thread uses it. Every call throws {@link IOException}, with words
 * for the user, once the link is lost or the broker fails to answer.
 */
public interface SurveyLink {
    /** Gives the broker's reason code for each filter. */
    List<Integer> subscribe(List<String> filters) throws IOException;

    void unsubscribe(List<String> filters) throws IOException;

    Delivery publish(Message message) throws IOException;

    /** From now on a longer payload is cut off one byte past this as it arrives, so that it takes no memory. */
    void cutPayloadsAt(int bytes);

    /** The next message, unless none comes within that time. */
    Optional<Received> next(Duration patience) throws IOException;

    /** The monotonic clock by which {@link #next} waits. */
    long nanoTime();
}
