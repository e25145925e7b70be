package io.backlight.mqtt.connection.standalone;

import io.backlight.api.config.Settings;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.config.CredentialSource;
import io.backlight.mqtt.connection.internal.credentials.ClientIdentity;
import io.backlight.mqtt.connection.internal.credentials.NamedFile;
import io.backlight.mqtt.connection.internal.link.BrokerLink;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What the connections of one program share: the settings, the credentials that stand in while a file is being renewed,
 * and the choice of server. Once a leading connection has made that, the others follow it, as two brokers of a list may
 * say opposite things of a gateway. Thread-safe.
 */
public final class BrokerAccess {
    private final BrokerSettings settings;
    private final CredentialSource credentials;
    private final Set<BrokerLink> links = ConcurrentHashMap.newKeySet();
    private volatile @Nullable BrokerUrl chosen;
    private volatile Optional<Instant> certificateEnd = Optional.empty();

    /** Reads the {@code ConnectionKeys} and their files. To be used only if the settings have no problems afterwards. */
    public BrokerAccess(Settings keys) {
        settings = BrokerSettings.read(keys, Path.of(""));
        credentials = new CredentialSource(settings);
    }

    /**
     * When the client certificate or one of its issuers ends, by the files as they were last whole. Empty if there is
     * none.
     */
    public Optional<Instant> certificateEnd() {
        try {
            ClientIdentity identity = settings.tls().identity();
            certificateEnd = Optional.ofNullable(identity)
                    .map(read -> read.firstToExpire().getNotAfter().toInstant());
            return certificateEnd;
        } catch (NamedFile.Unusable beingRenewed) {
            return certificateEnd;
        }
    }

    BrokerSettings settings() {
        return settings;
    }

    CredentialSource credentials() {
        return credentials;
    }

    /** What to try, in order. Like a gateway, a leader starts with the server that last worked. */
    List<BrokerUrl> servers(boolean leads) {
        BrokerUrl last = chosen;
        if (last == null) {
            return settings.urls();
        }
        List<BrokerUrl> all = new ArrayList<>(settings.urls());
        Collections.rotate(all, -all.indexOf(last));
        return leads ? all : List.of(last);
    }

    void up(BrokerLink link, boolean leads) {
        links.add(link);
        if (leads) {
            chosen = link.url();
        }
        BrokerUrl server = chosen;
        for (BrokerLink other : links) {
            if (server != null && !other.url().equals(server)) {
                other.end(new LinkException("left it for " + server));
            }
        }
    }

    void ended(BrokerLink link) {
        links.remove(link);
    }
}
