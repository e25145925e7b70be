package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Connector;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.support.file.StateFile;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Knows which brokers of the list may still hold {@code online} for this gateway, and runs a {@link StatusCorrection} at
 * each but the one in use. A will cannot do that job: a broker that crashes publishes none, and comes back with what it
 * had saved. The set is kept on disk, as the gateway may restart first, and so is the one last in use. For use on the
 * lane only.
 */
public final class LeftBrokers {
    private static final Log LOG = Log.of(LeftBrokers.class);
    private static final int FORMAT = 1;
    private static final int MAX_CLASHES = 3;

    private record Stored(List<String> toldOnline, String url, String lastUsed) {
        static Stored decode(Map<String, Object> members) {
            List<?> servers = (List<?>) Objects.requireNonNull(members.get("servers"));
            return new Stored(
                    servers.stream().map(String.class::cast).toList(),
                    (String) members.getOrDefault("url", ""),
                    (String) members.getOrDefault("last", ""));
        }
    }

    private final Connector.Broker broker;
    private final String clientId;
    private final String statusTopic;
    private final ConnectionHandle link;
    private final Lane lane;
    private final StateFile file;
    private final Set<String> toldOnline = new TreeSet<>();
    private final Map<String, StatusCorrection> corrections = new HashMap<>();
    private String lastUsed = "";
    private boolean up;
    private boolean sideHasConnected;
    private int clashes;

    public LeftBrokers(
            Connector.Broker broker, String clientId, String statusTopic, ConnectionHandle link, Lane lane, Path path) {
        this.broker = broker;
        this.clientId = clientId;
        this.statusTopic = statusTopic;
        this.link = link;
        this.lane = lane;
        file = new StateFile(path, FORMAT);
        file.read(Stored::decode).ifPresent(stored -> {
            toldOnline.addAll(stored.toldOnline());
            // Whoever changes the list means its first.
            lastUsed = stored.url().equals(broker.url()) ? stored.lastUsed() : "";
        });
        // One that is no longer listed must not be sent the login.
        toldOnline.retainAll(broker.urls());
    }

    /** The brokers to connect to. Whoever has had the bridge restarted or updated waits at the one that it last used. */
    public Connector.Broker lastUsedFirst() {
        return broker.urls().contains(lastUsed) ? broker.startingWith(lastUsed) : broker;
    }

    /** To be called before the bridge says {@code online} on a new link. */
    public void connected() {
        String current = link.server();
        if (!broker.urls().contains(current)) {
            return;
        }
        up = true;
        end(current);
        if (toldOnline.add(current) || !current.equals(lastUsed)) {
            lastUsed = current;
            save();
        }
        for (String url : toldOnline) {
            if (!url.equals(current) && !corrections.containsKey(url)) {
                StatusCorrection correction = new StatusCorrection(url, statusTopic, lane, new CorrectionOwner());
                corrections.put(url, correction);
                correction.start(broker, clientId);
            }
        }
    }

    /** Where a login may have only one connection, the two would push each other off for ever. */
    public void lost() {
        up = false;
        if (sideHasConnected && ++clashes == MAX_CLASHES) {
            clashes = 0;
            LOG.warn("The link ends each time a second one is made to " + String.join(", ", corrections.keySet())
                    + "; that is taken for the same broker, and its status stays");
            List.copyOf(toldOnline).forEach(this::forget);
        }
        sideHasConnected = false;
    }

    public void close() {
        up = false;
        List.copyOf(corrections.keySet()).forEach(this::end);
    }

    private void forget(String url) {
        end(url);
        toldOnline.remove(url);
        save();
    }

    private void end(String url) {
        StatusCorrection correction = corrections.remove(url);
        if (correction != null) {
            correction.close();
        }
    }

    private void save() {
        try {
            file.write(Map.of("servers", List.copyOf(toldOnline), "url", broker.url(), "last", lastUsed));
        } catch (IOException e) {
            if (broker.urls().size() > 1) {
                LOG.warn("Cannot write " + file.path() + " (" + e
                        + "); after a restart, a broker that was left may go on saying online");
            }
        }
    }

    private final class CorrectionOwner implements StatusCorrection.Owner {
        @Override
        public CompletionStage<?> repeatOnline() {
            return up
                    ? link.publish(Message.retained(statusTopic, JsonPayloads.presence(true)))
                    : CompletableFuture.completedStage(false);
        }

        @Override
        public void sideConnected() {
            sideHasConnected = true;
        }

        @Override
        public void sideLasted() {
            if (up) {
                sideHasConnected = false;
                clashes = 0;
            }
        }

        @Override
        public void done(String url) {
            forget(url);
        }
    }
}
