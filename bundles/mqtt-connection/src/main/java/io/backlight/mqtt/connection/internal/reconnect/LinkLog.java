package io.backlight.mqtt.connection.internal.reconnect;

import io.backlight.api.Text;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.link.BrokerLink;
import io.backlight.mqtt.connection.internal.link.LinkDiagnosis;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Tells the log of a connection's ups and downs, each new cause once, and notices a rival with the same client id. */
final class LinkLog {
    private static final Log LOG = Log.of(LinkLog.class);
    private static final int SUSPICIOUS_HANG_UPS = 3;
    private static final int MAX_CAUSES = 64;

    private final BrokerSettings settings;
    private final String clientId;
    private final Set<String> failuresLogged = new HashSet<>();
    private int hangUpsInARow;

    LinkLog(BrokerSettings settings, String clientId) {
        this.settings = settings;
        this.clientId = clientId;
    }

    void connected(BrokerUrl url) {
        failuresLogged.clear();
        LOG.info(settings.name() + ": connected to " + url + " as " + Text.quote(clientId));
    }

    void failed(BrokerUrl url, Throwable cause, Optional<String> identityObjection) {
        hangUpsInARow = 0;
        String why = LinkDiagnosis.of(cause, url, false)
                + identityObjection.map(objection -> "; also, " + objection).orElse("");
        if (failuresLogged.size() >= MAX_CAUSES) {
            failuresLogged.clear();
        }
        if (failuresLogged.add(url + why)) {
            LOG.warn(settings.name() + ": cannot connect to " + url + ", and will keep trying: " + why);
        }
    }

    void left(BrokerUrl url, BrokerUrl next) {
        LOG.info(settings.name() + ": left " + url + " to try " + next);
    }

    /** Not every broker says that a session was taken over; then the sign is one short link after another. */
    void lost(BrokerLink link, Throwable cause, Duration lasted) {
        BrokerUrl url = link.url();
        LOG.warn(settings.name() + ": lost the connection to " + url + ": " + LinkDiagnosis.of(cause, url, true));
        boolean brief = lasted.compareTo(settings.longestBackoff().plus(settings.connectTimeout())) < 0;
        hangUpsInARow = brief && !link.endedOverARefusal() && LinkDiagnosis.isHangUp(cause) ? hangUpsInARow + 1 : 0;
        if (LinkException.answerOf(cause).code() == ReasonCodes.SESSION_TAKEN_OVER
                || hangUpsInARow == SUSPICIOUS_HANG_UPS) {
            LOG.warn(settings.name() + ": another gateway seems to have the same id, and takes over the session of "
                    + Text.quote(clientId) + "; give each its own 'id' in backlight.gateway.cfg");
        }
    }
}
