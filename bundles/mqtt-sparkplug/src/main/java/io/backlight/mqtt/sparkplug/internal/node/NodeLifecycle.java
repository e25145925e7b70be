package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Received;
import io.backlight.api.mqtt.Subscription;
import io.backlight.mqtt.sparkplug.internal.config.NodeSettings;
import io.backlight.mqtt.sparkplug.internal.config.NodeTopics;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides when the node is born within one session and when it leaves, and hands on its commands. On the node's lane. */
final class NodeLifecycle {
    /** How long a birth waits for displays that are starting, or for further changes to them. */
    static final Duration SETTLE = Duration.ofMillis(250);

    /** How long a node with several servers waits on one of them for its primary host. */
    static final Duration HOST_WAIT = Duration.ofSeconds(3);

    /** A display that has no state after this many waits is born later, by itself. */
    private static final int MAX_SETTLES = 24;

    private static final Log LOG = Log.of(NodeLifecycle.class);

    private final NodeSettings settings;
    private final NodeTopics topics;
    private final SequencedSession session;
    private final NodeServices around;
    private final EventForwarder events;
    private final NodeStore store;
    private final PrimaryHostState host = new PrimaryHostState();

    private @Nullable MetricPublisher publisher;

    /** The filters that the broker has not granted; null until it has answered. */
    private @Nullable List<String> refusedFilters;

    private boolean birthDue;
    private boolean hearsSlashedNames;

    NodeLifecycle(
            NodeSettings settings,
            SequencedSession session,
            NodeServices around,
            EventForwarder events,
            NodeStore store) {
        this.settings = settings;
        this.session = session;
        this.around = around;
        this.events = events;
        this.store = store;
        topics = settings.topics(around.gateway());
    }

    void begin() {
        List<String> filters = new ArrayList<>(List.of(topics.of("NCMD"), topics.of("DCMD", "+")));
        settings.primaryHost().ifPresent(id -> {
            filters.add(NodeTopics.state(id));
            LOG.info(settings.id() + ": waiting for the primary host " + Text.quote(id) + " to be online");
        });
        session.keepSubscribed(filters, answers -> around.onLane(() -> subscriptionsAnswered(answers)));
    }

    void end() {
        session.end();
        retirePublisher();
        publisher = null;
    }

    void changed(String display) {
        if (publisher != null) {
            listenFor(display);
            publisher.changed(display);
        }
    }

    void received(Received message) {
        String topic = message.topic();
        try {
            if (settings.primaryHost()
                    .map(NodeTopics::state)
                    .filter(topic::equals)
                    .isPresent()) {
                hostSaid(message.payload());
            } else if (message.replayed()) {
                complain("retained", topic, "it is retained; send commands without that flag");
            } else if (publisher == null) {
                complain("early", topic, "the node is not born yet");
            } else if (topic.equals(topics.of("NCMD"))) {
                nodeCommand(message.payload());
            } else {
                publisher.command(topics.deviceOf(topic), message.payload(), why -> complain("DCMD", topic, why));
            }
        } catch (InvalidMessageException refusal) {
            complain("malformed", topic, String.valueOf(refusal.getMessage()));
        }
    }

    /** A node that cannot hear commands still reports, and says what it cannot hear. The connection asks again. */
    private void subscriptionsAnswered(List<Subscription> answers) {
        boolean first = refusedFilters == null;
        refusedFilters = answers.stream()
                .filter(answer -> !answer.granted())
                .map(Subscription::filter)
                .toList();
        if (publisher != null) {
            publisher.subscriptionsRefused(refusedFilters);
        } else {
            bearSoon();
        }
        if (first) {
            awaitHost();
        }
    }

    /**
     * RabbitMQ makes several levels of a name with dots, which {@code +} does not match. They get a filter of their own,
     * since an ACL elsewhere may allow no {@code #}, and a command must not match two.
     */
    private void listenFor(String display) {
        if (!hearsSlashedNames && display.contains(".")) {
            hearsSlashedNames = true;
            session.subscribe(topics.of("DCMD", "+/+/#"));
        }
    }

    private void hostSaid(byte[] state) throws InvalidMessageException {
        boolean wasOnline = host.isOnline();
        host.accept(state);
        LOG.debug(() ->
                settings.id() + ": after a STATE, the primary host is " + (host.isOnline() ? "online" : "offline"));
        if (host.isOnline() && !wasOnline) {
            bearSoon();
        } else if (!host.isOnline() && wasOnline) {
            LOG.info(settings.id() + ": the primary host is offline, so this session ends");
            leave();
        }
    }

    /** The wait also keeps a node whose host is on none of its servers from going round them at full speed. */
    private void awaitHost() {
        if (settings.primaryHost().isPresent() && settings.broker().urls().size() > 1) {
            around.after(HOST_WAIT, () -> {
                if (!host.isOnline() && !session.isEnded()) {
                    LOG.info(settings.id() + ": the primary host is not online on this server; trying the next");
                    leave();
                }
            });
        }
    }

    private void leave() {
        session.leave();
        end();
    }

    /** Hosts put metrics of their own beside the request, which are no reason to refuse it. */
    private void nodeCommand(byte[] payload) throws InvalidMessageException {
        if (!(PayloadCodec.decodeWrite(payload, NodeMetrics.REBIRTH) instanceof Boolean wanted)) {
            throw new InvalidMessageException("the node takes only " + NodeMetrics.REBIRTH + ", a Boolean");
        }
        if (wanted) {
            bearSoon();
        }
    }

    /** Data stops at once. The wait lets requests that come together share one birth. */
    private void bearSoon() {
        retirePublisher();
        if (!birthDue) {
            birthDue = true;
            around.after(SETTLE, () -> bear(1));
        }
    }

    private void retirePublisher() {
        if (publisher != null) {
            publisher.retire();
            events.sendTo(null);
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
        if (refusedFilters != null
                && !session.isEnded()
                && (settings.primaryHost().isEmpty() || host.isOnline())) {
            if (publisher == null) {
                LOG.info(settings.id() + ": online as " + topics.group() + "/" + topics.node());
            }
            LOG.debug(() -> settings.id() + ": sending births with bdSeq " + session.bdSeq());
            store.save();
            around.displays().keySet().forEach(this::listenFor);
            MetricPublisher born = new MetricPublisher(session, topics, around, store, this::bearSoon);
            publisher = born;
            born.begin(events.standing(), refusedFilters);
            events.sendTo(born);
        }
    }

    /** The other side words these, and may repeat them for ever. */
    private void complain(String kind, String topic, String why) {
        LOG.about(settings.id() + " " + kind)
                .warn(settings.id() + ": refused a message on " + Text.quote(topic) + ": " + why);
    }
}
