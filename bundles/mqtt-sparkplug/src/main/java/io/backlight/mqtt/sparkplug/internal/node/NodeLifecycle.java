package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.config.NodeSettings;
import io.backlight.mqtt.sparkplug.internal.config.NodeTopics;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Received;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides when the node is born within one session, and hands on its commands. Used on the node's lane. */
final class NodeLifecycle {
    /** How long a birth waits for displays that are starting, or for further changes to them. */
    static final Duration SETTLE = Duration.ofMillis(250);

    /** A display that has no state after this many waits is born later, by itself. */
    private static final int MAX_SETTLES = 24;

    private static final Log LOG = Log.of(NodeLifecycle.class);

    private final NodeSettings settings;
    private final NodeTopics topics;
    private final SequencedSession session;
    private final NodeServices around;
    private final EventForwarder events;
    private final Runnable startOver;
    private final PrimaryHostState host = new PrimaryHostState();
    private @Nullable MetricPublisher reporter;
    private boolean subscribed;
    private boolean birthDue;
    private String lastComplaint = "";

    /** @param startOver ends the session and begins another */
    NodeLifecycle(NodeSettings settings, SequencedSession session, NodeServices around, EventForwarder events, Runnable startOver) {
        this.settings = settings;
        this.session = session;
        this.around = around;
        this.events = events;
        this.startOver = startOver;
        topics = settings.topics(around.gateway());
    }

    void begin() {
        List<String> filters = new ArrayList<>(List.of(topics.of("NCMD"), topics.of("DCMD", "+")));
        settings.primaryHost().ifPresent(id -> {
            filters.add(NodeTopics.state(id));
            LOG.info(settings.id() + ": waiting for the primary host " + Text.quote(id) + " to be online");
        });
        // A refusal is logged by the connection, and the node can still report.
        session.subscribe(filters)
                .thenRun(() -> around.onLane(() -> {
                    subscribed = true;
                    bearSoon();
                }));
    }

    void end() {
        session.end();
        if (reporter != null) {
            reporter.retire();
            events.sendTo(null);
        }
        reporter = null;
    }

    void changed(String display) {
        if (reporter != null) {
            reporter.changed(display);
        }
    }

    void received(Received message) {
        String topic = message.topic();
        try {
            if (settings.primaryHost().map(NodeTopics::state).filter(topic::equals).isPresent()) {
                hostSaid(message.payload());
            } else if (message.replayed() || reporter == null) {
                throw new InvalidMessageException(
                        message.replayed()
                                ? "it is retained; send commands without that flag"
                                : "the node is not born yet");
            } else if (topic.equals(topics.of("NCMD"))) {
                nodeCommand(PayloadCodec.decodeWrites(message.payload()));
            } else {
                reporter.command(
                        topic.substring(topic.lastIndexOf('/') + 1), message.payload(), why -> complain(topic, why));
            }
        } catch (InvalidMessageException refusal) {
            complain(topic, String.valueOf(refusal.getMessage()));
        }
    }

    private void hostSaid(byte[] state) throws InvalidMessageException {
        boolean wasOnline = host.isOnline();
        host.accept(state);
        if (host.isOnline() && !wasOnline) {
            bearSoon();
        } else if (!host.isOnline() && reporter != null) {
            LOG.info(settings.id() + ": the primary host is offline, so this session ends");
            startOver.run();
        }
    }

    private void nodeCommand(Map<String, Object> writes) throws InvalidMessageException {
        if (!(writes.get(NodeMetrics.REBIRTH) instanceof Boolean wanted) || writes.size() > 1) {
            throw new InvalidMessageException("the node takes only " + NodeMetrics.REBIRTH + ", a Boolean");
        }
        if (wanted) {
            bearSoon();
        }
    }

    /** Data stops at once. The wait lets requests that come together share one birth. */
    private void bearSoon() {
        if (reporter != null) {
            reporter.retire();
            events.sendTo(null);
        }
        if (!birthDue) {
            birthDue = true;
            around.after(SETTLE, () -> bear(1));
        }
    }

    private void bear(int settles) {
        if (settles < MAX_SETTLES
                && around.displays().values().stream()
                        .anyMatch(each -> each.state().isEmpty())) {
            around.after(SETTLE, () -> bear(settles + 1));
            return;
        }
        birthDue = false;
        if (subscribed && !session.isEnded() && (settings.primaryHost().isEmpty() || host.isOnline())) {
            if (reporter == null) {
                LOG.info(settings.id() + ": online as " + topics.group() + "/" + topics.node());
            }
            MetricPublisher born = new MetricPublisher(session, topics, around, this::bearSoon);
            reporter = born;
            born.begin();
            events.sendTo(born);
        }
    }

    private void complain(String topic, String why) {
        String complaint = settings.id() + ": refused a message on " + Text.quote(topic) + ": " + why;
        if (!complaint.equals(lastComplaint)) {
            lastComplaint = complaint;
            LOG.warn(complaint);
        }
    }
}
