package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Received;
import java.util.Objects;

/** Takes each incoming message to whatever deals with its topic. Thread-safe. */
final class Router {
    private final Topics topics;
    private final Roster roster;
    private final Replies replies;
    private final Extensions extensions;
    private final Courier courier;
    private final Commands commands;
    private final SimRequests simRequests;
    private final StartGate gate;
    private final boolean remoteConfig;

    Router(
            Topics topics,
            Surroundings surroundings,
            Roster roster,
            Replies replies,
            Admission admission,
            Extensions extensions,
            Lane lane,
            boolean remoteConfig) {
        this.topics = topics;
        this.remoteConfig = remoteConfig;
        this.roster = roster;
        this.replies = replies;
        this.extensions = extensions;
        courier = new Courier(lane);
        commands = new Commands(topics, roster, replies, admission, courier);
        simRequests = new SimRequests(topics, surroundings, replies, admission);
        gate = new StartGate(
                lane::nanoTime, message -> dispatch(Objects.requireNonNull(topics.address(message.topic())), message));
    }

    void received(Received message) {
        Topics.Address address = topics.address(message.topic());
        if (address == null) {
            extensions.received(message, refusal -> refuseConfigRequest(message, refusal));
        } else if (!message.replayed()) {
            boolean forOne = address.kind() == Topics.Address.Kind.SET || address.kind() == Topics.Address.Kind.GET;
            gate.offer(message, forOne && roster.running(address.name()) != null);
        }
    }

    /** No more waiting for displays to start. */
    void open() {
        gate.open();
    }

    /** Lets all that it has taken run to its answer, without the lane. */
    void finish() {
        courier.stop();
        open();
    }

    /** Of the extensions' topics, only those of remote configuration have a caller who waits for an answer. */
    private void refuseConfigRequest(Received message, Outcome.Refused refusal) {
        String replyTopic = topics.gateway("config/reply");
        if (remoteConfig
                && !message.replayed()
                && Topics.isWithin(message.topic(), topics.gateway("config"))
                && !message.topic().equals(replyTopic)) {
            Members reply = new Members()
                    .with("id", CommandParser.parseGet(message.payload()).id())
                    .with("ok", false)
                    .with("gateway", topics.gatewayId())
                    .with("error", Payloads.error(refusal.code(), refusal.message()));
            replies.send(replies.callerOf(message), replyTopic, reply.json());
        }
    }

    private void dispatch(Topics.Address address, Received message) {
        switch (address.kind()) {
            case SET -> commands.set(address.name(), message);
            case GET -> commands.get(address.name(), message);
            case GROUP -> commands.setGroup(address.name(), message);
            case SIM -> simRequests.set(address.name(), message);
        }
    }
}
