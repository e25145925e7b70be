package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.bus.Lane;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import io.backlight.support.topic.TopicFilters;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Ends the subscriptions that are no longer wanted. A session keeps them through every link and restart, and MQTT has no
 * way to list them, so they are kept on disk. For use on the lane only.
 */
public final class SessionFilters {
    /** A filter's owner may be a bundle that is starting or being replaced, and must miss nothing meanwhile. */
    static final Duration GRACE = Duration.ofSeconds(30);

    private static final Log LOG = Log.of(SessionFilters.class);
    private static final int FORMAT = 1;

    private final List<String> urls;
    private final ConnectionHandle link;
    private final BridgeSubscriptions subscriptions;
    private final Lane lane;
    private final StateFile file;
    /** A filter is noted for every server, since they may share their sessions. */
    private final Map<String, Set<String>> heldByServer = new TreeMap<>();

    private final Map<String, Lane.Timer> ending = new HashMap<>();
    private Set<String> wanted = Set.of();

    public SessionFilters(
            List<String> urls, ConnectionHandle link, BridgeSubscriptions subscriptions, Lane lane, Path path) {
        this.urls = urls;
        this.link = link;
        this.subscriptions = subscriptions;
        this.lane = lane;
        file = new StateFile(path, FORMAT);
        file.read(SessionFilters::decode).ifPresent(heldByServer::putAll);
        heldByServer.keySet().retainAll(urls);
    }

    /** To be called on each new link, and when the filters may have changed. */
    public void keepOnly(Set<String> filters) {
        String server = link.server();
        wanted = filters;
        if (!urls.contains(server)) {
            return;
        }
        boolean changed = false;
        for (String url : urls) {
            changed |= heldAt(url).addAll(filters);
        }
        if (changed) {
            save();
        }
        for (String filter : heldAt(server)) {
            if (!filters.contains(filter)) {
                ending.computeIfAbsent(
                        filter, unwanted -> lane.schedule(Lane.Priority.COMMAND, GRACE.toNanos(), () -> end(filter)));
            } else if (ending.containsKey(filter)) {
                ending.remove(filter).cancel();
            }
        }
    }

    public void lost() {
        ending.values().forEach(Lane.Timer::cancel);
        ending.clear();
    }

    private void end(String filter) {
        ending.remove(filter);
        String server = link.server();
        // To RabbitMQ, two filters that differ only in dots and slashes are one.
        String slashed = TopicFilters.withSlashesForDots(filter);
        if (wanted.stream().map(TopicFilters::withSlashesForDots).anyMatch(slashed::equals)) {
            return;
        }
        subscriptions
                .remove(List.of(filter))
                .thenAccept(answered -> lane.execute(Lane.Priority.COMMAND, () -> {
                    if (answered && !wanted.contains(filter) && heldAt(server).remove(filter)) {
                        save();
                    }
                }));
    }

    private Set<String> heldAt(String server) {
        return heldByServer.computeIfAbsent(server, first -> new TreeSet<>());
    }

    private void save() {
        try {
            file.write(Map.of("servers", heldByServer));
        } catch (IOException e) {
            LOG.warn("Cannot write " + file.path() + " (" + e
                    + "); after a restart, the broker may keep subscriptions that are no longer wanted");
        }
    }

    private static Map<String, Set<String>> decode(Map<String, Object> members) throws JsonException {
        Map<String, Set<String>> found = new TreeMap<>();
        Json.members(members.get("servers"), "servers")
                .forEach((url, filters) -> found.put(
                        url,
                        ((List<?>) filters)
                                .stream().map(String.class::cast).collect(Collectors.toCollection(TreeSet::new))));
        return found;
    }
}
