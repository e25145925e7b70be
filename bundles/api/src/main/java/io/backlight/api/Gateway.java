package io.backlight.api;

import org.osgi.annotation.versioning.ProviderType;

/** Service: who this gateway is. It is registered anew when its id changes. */
@ProviderType
public interface Gateway {
    /** The id in topics and events; it satisfies {@link Names}. */
    String id();

    /** The product's version. */
    String version();
}
