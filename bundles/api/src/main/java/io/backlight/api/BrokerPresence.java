package io.backlight.api;

import org.osgi.annotation.versioning.ConsumerType;

/** Marker service: registered for as long as a connection to a broker is up. Fail-safe levels wait on its absence. */
@ConsumerType
public interface BrokerPresence {}
