package io.backlight.mqtt.bridge.internal;

import io.backlight.mqtt.bridge.internal.config.BridgeSettings;
import io.backlight.mqtt.bridge.internal.extension.AttachedExtensions;
import io.backlight.mqtt.bridge.internal.link.DottedNames;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which topics one bridge listens to, as its settings, extensions and names have it. For use on the lane only. */
record BridgeFilters(
        BridgeSettings settings, BridgeTopics topics, AttachedExtensions extensions, DottedNames dottedNames) {

    /** Those with which a link starts. */
    List<String> first() {
        return Stream.concat(topics.filters().stream(), extensions.filters().stream())
                .distinct()
                .toList();
    }

    /** The session may hold the form from before {@code remote.admin} was switched, and bring each request twice. */
    List<String> superseded() {
        return ofRemoteConfig(!settings.remoteAdmin());
    }

    /** Requests that are switched on stay wanted while their bundle is away, so that they are refused and not lost. */
    Set<String> wanted() {
        Set<String> all = new HashSet<>(first());
        all.addAll(dottedNames.filters());
        all.addAll(ofRemoteConfig(settings.remoteAdmin()));
        if (settings.remoteAdmin()) {
            all.add(topics.gateway("admin/+"));
        }
        return all;
    }

    private List<String> ofRemoteConfig(boolean asOne) {
        if (!settings.remoteConfig()) {
            return List.of();
        }
        return (asOne ? Stream.of("+") : Stream.of("get", "set", "rollback"))
                .map(leaf -> topics.gateway("config/" + leaf))
                .toList();
    }
}
