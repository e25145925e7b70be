package io.backlight.mqtt.bridge.internal.services;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the framework knows. Either method may block briefly. */
public interface FrameworkView {
    /** The names of the displays that have a configuration, running or not; empty if that cannot be told now. */
    Optional<Set<String>> configuredDisplays();

    /** Each bundle's name, version and state. */
    List<Map<String, Object>> bundles();
}
