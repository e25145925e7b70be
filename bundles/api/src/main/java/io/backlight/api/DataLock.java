package io.backlight.api;

import org.osgi.annotation.versioning.ProviderType;

/**
 * Marker service: registered while this gateway is the only one on its data folder and in its framework. A component
 * that stores data or offers a bus refers to it, unless it already depends on {@link Gateway} or on a display.
 */
@ProviderType
public interface DataLock {
    /**
     * A service property, {@code true} from just after the service is registered until just before it goes. What takes
     * commands waits for it, and so stops while the displays can still answer those under way.
     */
    String OPEN = "backlight.open";
}
