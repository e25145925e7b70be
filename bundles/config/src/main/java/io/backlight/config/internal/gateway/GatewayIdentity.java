package io.backlight.config.internal.gateway;

import io.backlight.api.Gateway;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import io.backlight.support.log.ProblemBoard;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;

/** Registers the {@link Gateway}, anew whenever its id changes. Not thread-safe. */
public final class GatewayIdentity implements AutoCloseable {
    private static final Log LOG = Log.of(GatewayIdentity.class);

    private record Identity(String id, String version) implements Gateway {}

    private final BundleContext context;
    private final ProblemBoard board;
    private @Nullable ConfigEntry followed;
    private @Nullable ServiceRegistration<Gateway> registration;
    private String id = "";

    public GatewayIdentity(BundleContext context) {
        this.context = context;
        board = new ProblemBoard(context);
    }

    /** Takes the entry that Config Admin holds. A bad one, written there directly, leaves the id as it is. */
    public void follow(ConfigEntry entry) {
        if (entry.equals(followed)) {
            return;
        }
        followed = entry;
        List<Problem> problems = new GatewayValidator().validate(entry, List.of());
        board.show(problems);
        if (!problems.isEmpty() && registration != null) {
            return;
        }
        String next = GatewayValidator.id(entry)
                .filter(given -> problems.isEmpty())
                .orElseGet(() -> GatewayValidator.idOfHost(hostName()));
        if (!next.equals(id)) {
            withdraw();
            id = next;
            LOG.info("This gateway is " + id);
            String version = context.getBundle().getVersion().toString();
            registration = context.registerService(Gateway.class, new Identity(id, version), null);
        }
    }

    @Override
    public void close() {
        withdraw();
        board.close();
    }

    private void withdraw() {
        if (registration != null) {
            registration.unregister();
            registration = null;
        }
    }

    /** Asks the kernel first, since Java's way looks the name up and can hang where there is no network. */
    private static String hostName() {
        try {
            Path kernel = Path.of("/proc/sys/kernel/hostname");
            return Files.exists(kernel)
                    ? Files.readString(kernel)
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            LOG.warn("Cannot find the host name (" + e + "); set 'id' in backlight.gateway.cfg");
            return "";
        }
    }
}
