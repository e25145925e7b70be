package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigId;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One bridge, from its start with a set of settings to its stop. It is made, started and stopped on the lane. */
final class JsonBridge implements ConnectionListener, Surroundings.Watcher {
    /** How long displays may take to appear after the bridge has started. */
    static final Duration START = Duration.ofSeconds(5);

    private static final Duration ROSTER_DELAY = Duration.ofMillis(20);
    private static final Duration LAST_OUTCOMES = Duration.ofSeconds(3);

    private final BridgeSettings settings;
    private final Surroundings surroundings;
    private final ClosableLane lane;
    private final Topics topics;
    private final Uplink uplink = new Uplink();
    private final Roster roster;
    private final Replies replies;
    private final Admission admission;
    private final DuplicateFilter duplicates;
    private final Ledger ledger;
    private final BridgeSubscriptions subscriptions;
    private final DottedNames dottedNames;
    private final Newest newest;
    private final RetainedTopics retained;
    private final FormerTopics formerTopics;
    private final InfoTopic info;
    private final Telemetry telemetry;
    private final DisplayTopics displays;
    private final EventFeed events;
    private final Extensions extensions;
    private final Router router;
    private final Debounce rosterCheck;
    private final Debounce factsCheck;
    private final Debounce namesCheck;
    private @Nullable Connection connection;
    private Optional<FaultMonitor> monitor = Optional.empty();

    JsonBridge(BridgeSettings settings, Surroundings surroundings, Lane sharedLane, Path ledgers) {
        this.settings = settings;
        this.surroundings = surroundings;
        lane = new ClosableLane(sharedLane);
        topics = new Topics(settings.root(), surroundings.gateway().id(), settings.homeAssistantPrefix());
        roster = new Roster(surroundings);
        replies = new Replies(topics, uplink);
        admission = new Admission(settings.commandsPerSecond(), lane::nanoTime);
        duplicates = new DuplicateFilter(ledgers.resolve("steps").resolve(settings.name() + ".json"), lane);
        ledger = new Ledger(ledgers.resolve(settings.name() + ".json"), topics.gateway());
        BrokerProblems problems =
                new BrokerProblems(new ConfigId(Bridge.PID, settings.name()).fileName(), this::problemsChanged);
        subscriptions = new BridgeSubscriptions(uplink, problems, lane);
        dottedNames = new DottedNames(topics, surroundings, uplink, subscriptions, problems, lane);
        newest = new Newest(uplink, problems, lane, ledger::save);
        retained = new RetainedTopics(newest, ledger, lane);
        formerTopics = new FormerTopics(ledger, uplink, lane, newest::repeat);
        info = new InfoTopic(topics, surroundings, newest, problems, lane);
        telemetry = new Telemetry(
                topics,
                surroundings,
                settings.homeAssistant()
                        ? (name, message) -> retained.keep(name, message.topic(), message.payload())
                        : (name, message) -> newest.put(message),
                lane,
                settings.telemetryPeriod());
        displays = new DisplayTopics(topics, roster, retained, lane, this::displayNews);
        events = new EventFeed("mqtt-" + settings.name(), topics, uplink, problems, lane, info::journalGrew);
        extensions = new Extensions(
                new ExtensionPort(
                        settings, topics.gatewayId(), uplink, replies, retained, roster, lane, this::republish),
                subscriptions,
                lane);
        router = new Router(
                topics,
                surroundings,
                roster,
                replies,
                admission,
                duplicates,
                extensions,
                new RollCall(topics.gatewayId(), replies, uplink, lane, this::announce),
                lane,
                settings.remoteConfig());
        rosterCheck = new Debounce(lane, ROSTER_DELAY, this::checkRoster);
        namesCheck = new Debounce(lane, ROSTER_DELAY, dottedNames::check);
        factsCheck = new Debounce(lane, Duration.ZERO, this::checkFacts);
    }

    void start() {
        surroundings.watch(this);
        // In this order, so that whoever sees "online" has been told of what the gateway cannot hear.
        info.publishInFull();
        newest.put(status(true));
        boolean telemetryIsRetained =
                settings.homeAssistant() && !settings.telemetryPeriod().isZero();
        retained.removeIf(
                (display, topic) -> !telemetryIsRetained && topic.equals(topics.display(display, "telemetry")));
        retained.removeIf((display, topic) -> !Topics.isWithin(topic, topics.gateway())
                && !(settings.homeAssistant() && Topics.isWithin(topic, settings.homeAssistantPrefix())));
        connection = settings.broker().open(topics.gateway().replace('/', ':'), settings.sessionExpiry(), this);
        surroundings.displays().keySet().forEach(displays::changed);
        checkRoster();
        checkFacts();
        lane.schedule(Lane.Priority.COMMAND, START.toNanos(), () -> {
            router.open();
            displays.startEnded();
        });
    }

    /** Answers the commands that it has taken, and leaves the rest at the broker. Holds the lane for a few seconds at most. */
    void stop() {
        surroundings.watch(new Surroundings.Watcher() {});
        if (connection != null) {
            connection.stopReceiving();
            router.finish();
            admission.awaitIdle(LAST_OUTCOMES);
            extensions.finish();
            displays.publishChanges();
            newest.finish();
            connection.close();
        }
        replies.sendKept();
        events.use(null);
        ledger.save();
        duplicates.save();
        lane.close();
    }

    @Override
    public Message will() {
        return status(false);
    }

    @Override
    public void connected(Connection opened) {
        router.connected();
        uplink.use(opened);
        replies.sendKept();
        lane.execute(Lane.Priority.COMMAND, this::subscribe);
    }

    @Override
    public void lost() {
        lane.execute(Lane.Priority.COMMAND, () -> {
            subscriptions.lost();
            dottedNames.lost();
            newest.lost();
            events.lost();
            formerTopics.lost();
            extensions.lost();
        });
    }

    @Override
    public void received(Received message) {
        if (!formerTopics.received(message) && !dottedNames.received(message)) {
            router.received(topics.withDots(message));
        }
    }

    @Override
    public void displayChanged(String name) {
        displays.changed(name);
    }

    @Override
    public void rosterChanged() {
        rosterCheck.ask();
    }

    @Override
    public void factsChanged() {
        factsCheck.ask();
    }

    /** Subscribes first, so that whoever sees {@code online} can send a command at once. */
    private void subscribe() {
        List<String> filters = Stream.concat(topics.filters().stream(), extensions.filters().stream())
                .distinct()
                .toList();
        subscriptions.connected(filters, () -> {
            router.subscribed();
            dottedNames.connected();
            info.publishInFull();
            newest.connected();
            events.connected();
            extensions.connected();
            formerTopics.connected();
            telemetry.askAll();
        });
    }

    private void checkRoster() {
        if (!roster.refresh()) {
            lane.schedule(Lane.Priority.COMMAND, START.toNanos(), rosterCheck::ask);
            return;
        }
        displays.rosterChanged();
        if (roster.absent().isEmpty() && !surroundings.displays().isEmpty()) {
            router.open();
        }
    }

    private void checkFacts() {
        events.use(surroundings.journals().newest().orElse(null));
        extensions.use(surroundings.extensions().all());
        Optional<FaultMonitor> now = surroundings.monitors().newest();
        if (!now.equals(monitor)) {
            monitor = now;
            telemetry.askAll();
        }
        info.ask();
        namesCheck.ask();
    }

    private void problemsChanged() {
        info.ask();
    }

    private void announce() {
        newest.repeatWithin(topics.gateway());
        telemetry.askAll();
    }

    private void displayNews(String name) {
        info.ask();
        namesCheck.ask();
        telemetry.ask(name);
    }

    private void republish(String display) {
        telemetry.ask(display);
        lane.schedule(Lane.Priority.COMMAND, Telemetry.DELAY.toNanos(), () -> {
            newest.repeat(topics.gateway("status"));
            newest.repeat(topics.display(display, "availability"));
            newest.repeat(topics.display(display, "state"));
        });
    }

    private Message status(boolean online) {
        return Message.retained(topics.gateway("status"), Payloads.presence(online));
    }
}
