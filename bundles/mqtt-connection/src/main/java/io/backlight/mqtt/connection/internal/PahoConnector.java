package io.backlight.mqtt.connection.internal;

import io.backlight.api.BrokerPresence;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Connector;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.reconnect.ReconnectingConnection;
import io.backlight.support.container.KuraPasswords;
import io.backlight.support.folder.ConfigDirectory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Reads connections' settings and opens them. */
@Component
public final class PahoConnector implements Connector {
    private final BundleContext context;
    private final Path configFolder;

    @Activate
    public PahoConnector(BundleContext context) {
        this.context = context;
        configFolder = ConfigDirectory.of(context).orElse(Path.of(""));
    }

    @Override
    public Broker read(Settings settings) {
        return new PahoBroker(
                BrokerSettings.read(settings, configFolder, password -> KuraPasswords.decipher(context, password)),
                context);
    }

    private record PahoBroker(BrokerSettings settings, BundleContext context) implements Broker {
        @Override
        public String url() {
            return String.join(", ", urls());
        }

        @Override
        public List<String> urls() {
            return settings.urls().stream().map(BrokerUrl::toString).toList();
        }

        @Override
        public Connection open(String clientId, Duration sessionExpiry, ConnectionListener listener) {
            return ReconnectingConnection.open(settings, clientId, sessionExpiry, listener, this::showPresence);
        }

        private Runnable showPresence() {
            ServiceRegistration<BrokerPresence> presence =
                    context.registerService(BrokerPresence.class, new BrokerPresence() {}, null);
            return presence::unregister;
        }
    }
}
