package io.backlight.mqtt.connection.internal;

import io.backlight.api.BrokerPresence;
import io.backlight.api.config.Settings;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Connector;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.expiry.ExpiryEvents;
import io.backlight.mqtt.connection.internal.reconnect.ReconnectingConnection;
import io.backlight.support.container.KuraPasswords;
import io.backlight.support.folder.ConfigDirectory;
import io.backlight.support.lane.ThreadLane;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Reads connections' settings and opens them. */
@Component
public final class PahoConnector implements Connector {
    private static final String SIDE_SUFFIX = "-side";

    private final BundleContext context;
    private final Path configFolder;
    private final ThreadLane lane = ThreadLane.start("certificates");
    private final ExpiryEvents expiry = new ExpiryEvents(lane, InstantSource.system());
    private @Nullable Journal journal;

    @Activate
    public PahoConnector(BundleContext context) {
        this.context = context;
        configFolder = ConfigDirectory.of(context).orElse(Path.of(""));
    }

    @Deactivate
    void deactivate() {
        lane.close();
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    synchronized void setJournal(Journal next) {
        journal = next;
        expiry.use(next);
    }

    synchronized void unsetJournal(Journal old) {
        if (old.equals(journal)) {
            journal = null;
            expiry.use(null);
        }
    }

    @Override
    public Broker read(Settings settings) {
        return new PahoBroker(
                BrokerSettings.read(settings, configFolder, password -> KuraPasswords.decipher(context, password)),
                context,
                expiry);
    }

    private record PahoBroker(BrokerSettings settings, BundleContext context, ExpiryEvents expiry) implements Broker {
        @Override
        public String url() {
            return String.join(", ", urls());
        }

        @Override
        public List<String> urls() {
            return settings.urls().stream().map(BrokerUrl::toString).toList();
        }

        @Override
        public Broker startingWith(String url) {
            return new PahoBroker(settings.startingAt(Math.max(0, urls().indexOf(url))), context, expiry);
        }

        @Override
        public Connection open(String clientId, Duration sessionExpiry, ConnectionListener listener) {
            var connection =
                    ReconnectingConnection.open(settings, clientId, sessionExpiry, listener, this::showPresence);
            connection.onClose(expiry.watch(settings));
            return connection;
        }

        @Override
        public Connection openBeside(String url, String clientId, ConnectionListener listener) {
            BrokerUrl server = settings.urls().get(urls().indexOf(url));
            return ReconnectingConnection.openWithoutWill(
                    settings.beside(server, SIDE_SUFFIX), clientId + SIDE_SUFFIX, listener);
        }

        private Runnable showPresence() {
            ServiceRegistration<BrokerPresence> presence =
                    context.registerService(BrokerPresence.class, new BrokerPresence() {}, null);
            return presence::unregister;
        }
    }
}
