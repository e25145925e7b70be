package io.backlight.cli.update;

import io.backlight.api.mqtt.Delivery;
import io.backlight.fleet.JsonValue;
import java.time.Duration;
import java.util.Map;

/** The way to the gateways' updaters, and its clock. Thread-safe. */
public interface UpdateLink {
    /** Sends a request once, and waits for so long for its reply. */
    Exchange ask(String gateway, Map<String, ?> request, Duration wait) throws InterruptedException;

    long nanoTime();

    void pause(Duration time) throws InterruptedException;

    /**
     * What came of a request.
     *
     * @param reply missing if there was none
     * @param trouble why there was none
     */
    record Exchange(Delivery delivery, JsonValue reply, String trouble) {}
}
