package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigId;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.config.BridgeSettings;
import io.backlight.mqtt.bridge.internal.extension.AttachedExtensions;
import io.backlight.mqtt.bridge.internal.extension.ExtensionPort;
import io.backlight.mqtt.bridge.internal.inbound.CommandLimiter;
import io.backlight.mqtt.bridge.internal.inbound.DuplicateFilter;
import io.backlight.mqtt.bridge.internal.inbound.MessageRouter;
import io.backlight.mqtt.bridge.internal.inbound.RollCallResponder;
import io.backlight.mqtt.bridge.internal.link.BridgeSubscriptions;
import io.backlight.mqtt.bridge.internal.link.BrokerProblems;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.link.DottedNames;
import io.backlight.mqtt.bridge.internal.link.LeftBrokers;
import io.backlight.mqtt.bridge.internal.link.ReplySender;
import io.backlight.mqtt.bridge.internal.link.SessionFilters;
import io.backlight.mqtt.bridge.internal.outbound.DisplayTopics;
import io.backlight.mqtt.bridge.internal.outbound.EventPublisher;
import io.backlight.mqtt.bridge.internal.outbound.FormerTopics;
import io.backlight.mqtt.bridge.internal.outbound.InfoTopic;
import io.backlight.mqtt.bridge.internal.outbound.LatestValuePublisher;
import io.backlight.mqtt.bridge.internal.outbound.Reannouncer;
import io.backlight.mqtt.bridge.internal.outbound.RetainedTopicStore;
import io.backlight.mqtt.bridge.internal.outbound.RetainedTopics;
import io.backlight.mqtt.bridge.internal.outbound.TelemetryPublisher;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.mqtt.bridge.internal.services.DisplayDirectory;
import io.backlight.mqtt.bridge.internal.timing.ClosableLane;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One bridge, from its start with a set of settings to its stop. It is made, started and stopped on the lane. */
public final class JsonBridge implements ConnectionListener, BridgeServices.Watcher {
    /** How long displays may take to appear after the bridge has started. */
    public static final Duration START = Duration.ofSeconds(5);

    private static final Duration DIRECTORY_DELAY = Duration.ofMillis(20);
    private static final Duration LAST_OUTCOMES = Duration.ofSeconds(3);

    private final BridgeSettings settings;
    private final BridgeServices services;
    private final ClosableLane lane;
    private final BridgeTopics topics;
    private final ConnectionHandle link = new ConnectionHandle();
    private final DisplayDirectory directory;
    private final ReplySender replies;
    private final CommandLimiter limiter;
    private final DuplicateFilter duplicates;
    private final RetainedTopicStore topicStore;
    private final BridgeSubscriptions subscriptions;
    private final BridgeFilters filters;
    private final SessionFilters session;
    private final DottedNames dottedNames;
    private final LatestValuePublisher latest;
    private final RetainedTopics retained;
    private final FormerTopics formerTopics;
    private final LeftBrokers leftBrokers;
    private final InfoTopic info;
    private final TelemetryPublisher telemetry;
    private final DisplayTopics displays;
    private final EventPublisher events;
    private final AttachedExtensions extensions;
    private final MessageRouter router;
    private final Debounce directoryCheck;
    private final Debounce factsCheck;
    private final Debounce namesCheck;
    private @Nullable Connection connection;
    private Optional<FaultMonitor> monitor = Optional.empty();

    JsonBridge(BridgeSettings settings, BridgeServices services, Lane sharedLane, Path stateFolder) {
        this.settings = settings;
        this.services = services;
        lane = new ClosableLane(sharedLane);
        topics = new BridgeTopics(settings.root(), services.gateway().id(), settings.homeAssistantPrefix());
        directory = new DisplayDirectory(services);
        replies = new ReplySender(topics, link);
        limiter = new CommandLimiter(settings.commandsPerSecond(), lane::nanoTime);
        String fileName = settings.name() + ".json";
        duplicates = new DuplicateFilter(stateFolder.resolve("steps").resolve(fileName), lane);
        topicStore = new RetainedTopicStore(stateFolder.resolve(fileName), topics.gateway());
        BrokerProblems problems =
                new BrokerProblems(new ConfigId(Bridge.PID, settings.name()).fileName(), this::problemsChanged);
        subscriptions = new BridgeSubscriptions(link, problems, lane);
        session = new SessionFilters(
                settings.broker().urls(),
                link,
                subscriptions,
                lane,
                stateFolder.resolve("filters").resolve(fileName));
        dottedNames = new DottedNames(topics, services, link, subscriptions, problems, lane);
        latest = new LatestValuePublisher(link, problems, lane, topicStore::save);
        retained = new RetainedTopics(latest, topicStore, lane);
        formerTopics = new FormerTopics(topicStore, link, lane, latest::repeat);
        leftBrokers = new LeftBrokers(
                settings.broker(),
                clientId(),
                topics.gateway("status"),
                link,
                lane,
                stateFolder.resolve("servers").resolve(fileName));
        info = new InfoTopic(topics, services, latest, problems, lane);
        telemetry = new TelemetryPublisher(
                topics,
                services,
                settings.homeAssistant()
                        ? (name, message) -> retained.keep(name, message.topic(), message.payload())
                        : (name, message) -> latest.put(message),
                lane,
                settings.telemetryPeriod());
        displays = new DisplayTopics(topics, directory, retained, lane, this::displayNews);
        events = new EventPublisher("mqtt-" + settings.name(), topics, link, problems, lane, info::journalGrew);
        Reannouncer again = new Reannouncer(topics, latest, telemetry, lane);
        extensions = new AttachedExtensions(
                new ExtensionPort(
                        settings, topics.gatewayId(), link, replies, retained, directory, lane, again::display),
                subscriptions,
                lane);
        filters = new BridgeFilters(settings, topics, extensions, dottedNames);
        router = new MessageRouter(
                topics,
                services,
                directory,
                link,
                replies,
                limiter,
                duplicates,
                extensions,
                new RollCallResponder(topics.gatewayId(), replies, link, lane, again::all),
                lane,
                settings.remoteConfig());
        directoryCheck = new Debounce(lane, DIRECTORY_DELAY, this::checkDirectory);
        namesCheck = new Debounce(lane, DIRECTORY_DELAY, this::checkNames);
        factsCheck = new Debounce(lane, Duration.ZERO, this::checkFacts);
    }

    void start() {
        services.watch(this);
        // In this order, so that whoever sees "online" has been told of what the gateway cannot hear.
        info.publishInFull();
        latest.put(status(true));
        boolean telemetryIsRetained =
                settings.homeAssistant() && !settings.telemetryPeriod().isZero();
        retained.removeIf(
                (display, topic) -> !telemetryIsRetained && topic.equals(topics.display(display, "telemetry")));
        retained.removeIf((display, topic) -> !BridgeTopics.isWithin(topic, topics.gateway())
                && !(settings.homeAssistant() && BridgeTopics.isWithin(topic, settings.homeAssistantPrefix())));
        connection = leftBrokers.lastUsedFirst().open(clientId(), settings.sessionExpiry(), this);
        services.displays().keySet().forEach(displays::changed);
        checkDirectory();
        checkFacts();
        lane.schedule(Lane.Priority.COMMAND, START.toNanos(), () -> {
            router.open();
            displays.startEnded();
        });
    }

    /** Answers the commands that it has taken, and leaves the rest at the broker. Holds the lane for a few seconds at most. */
    void stop() {
        services.watch(new BridgeServices.Watcher() {});
        if (connection != null) {
            connection.stopReceiving();
            leftBrokers.close();
            router.finish();
            limiter.awaitIdle(LAST_OUTCOMES);
            extensions.finish();
            displays.publishChanges();
            latest.finish();
            connection.close();
        }
        replies.sendKept();
        events.use(null);
        topicStore.save();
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
        link.use(opened);
        replies.sendKept();
        lane.execute(Lane.Priority.COMMAND, this::subscribe);
    }

    @Override
    public void lost() {
        lane.execute(Lane.Priority.COMMAND, () -> {
            subscriptions.lost();
            session.lost();
            dottedNames.lost();
            latest.lost();
            events.lost();
            formerTopics.lost();
            leftBrokers.lost();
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
    public void directoryChanged() {
        directoryCheck.ask();
    }

    @Override
    public void factsChanged() {
        factsCheck.ask();
    }

    /** Subscribes first, so that whoever sees {@code online} can send a command at once. */
    private void subscribe() {
        link.unsubscribe(filters.superseded());
        subscriptions.connected(filters.first(), () -> {
            router.subscribed();
            dottedNames.connected();
            leftBrokers.connected();
            info.publishInFull();
            latest.connected();
            events.connected();
            extensions.connected();
            formerTopics.connected();
            telemetry.askAll();
            namesCheck.ask();
        });
    }

    private void checkDirectory() {
        if (!directory.refresh()) {
            lane.schedule(Lane.Priority.COMMAND, START.toNanos(), directoryCheck::ask);
            return;
        }
        displays.directoryChanged();
        if (directory.absent().isEmpty() && !services.displays().isEmpty()) {
            router.open();
        }
    }

    private void checkFacts() {
        events.use(services.journals().newest().orElse(null));
        extensions.use(services.extensions().all());
        // At once, since a returning extension counts on a filter whose end may be due.
        session.keepOnly(filters.wanted());
        Optional<FaultMonitor> now = services.monitors().newest();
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

    private void displayNews(String name) {
        info.ask();
        namesCheck.ask();
        telemetry.ask(name);
    }

    private void checkNames() {
        dottedNames.check();
        session.keepOnly(filters.wanted());
    }

    private String clientId() {
        return topics.gateway().replace('/', ':');
    }

    private Message status(boolean online) {
        return Message.retained(topics.gateway("status"), JsonPayloads.presence(online));
    }
}
