package io.backlight.api.bus;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;

/** Service: the handle by which simulated chips are broken and mended. One for each simulated bus. */
@ConsumerType
public interface Simulation {
    /** The name of the bus. */
    String bus();

    /**
     * Carries out a request, given as the members of a JSON object, without blocking the caller.
     *
     * @return the chip's condition afterwards, as JSON members; or failure with an {@link IllegalArgumentException}
     *     that says what is wrong with the request, which then changed nothing
     */
    CompletionStage<Map<String, Object>> apply(Map<String, Object> request);
}
