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
    private final Commands commands;
    private final SimRequests simRequests;
    private final StartGate gate;

    Router(
            Topics topics,
            Surroundings surroundings,
            Roster roster,
            Replies replies,
            Admission admission,
            Extensions extensions,
            Lane lane) {
        this.topics = topics;
        this.roster = roster;
        this.replies = replies;
        this.extensions = extensions;
        commands = new Commands(topics, roster, replies, admission);
        simRequests = new SimRequests(topics, surroundings, replies, admission);
        gate = new StartGate(
                lane::nanoTime, message -> dispatch(Objects.requireNonNull(topics.address(message.topic())), message));
    }

    void received(Received message) {
        Topics.Address address = topics.address(message.topic());
        if (address == null) {
            if (!extensions.received(message) && Topics.isWithin(message.topic(), topics.gateway("config"))) {
                Members busy = new Members()
                        .with("ok", false)
                        .with("gateway", topics.gatewayId())
                        .with(
                                "error",
                                Payloads.error(Outcome.Code.BUSY, "too many requests wait; send it again later"));
                replies.send(replies.callerOf(message), topics.gateway("config/reply"), busy.json());
            }
        } else if (!message.replayed()) {
            boolean forOne = address.kind() == Topics.Address.Kind.SET || address.kind() == Topics.Address.Kind.GET;
            gate.offer(message, forOne && roster.running(address.name()) != null);
        }
    }

    /** No more waiting for displays to start. */
    void open() {
        gate.open();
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
