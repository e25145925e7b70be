package io.backlight.mqtt.bridge.internal.inbound;

import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.link.ReplySender;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.CommandParser;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.mqtt.bridge.internal.protocol.ParsedCommand;
import io.backlight.mqtt.bridge.internal.services.DisplayDirectory;
import io.backlight.support.log.Log;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Takes commands to displays and their outcomes to the broker. Thread-safe. */
final class CommandDispatcher {
    private static final Log LOG = Log.of(CommandDispatcher.class);

    /** How many commands of a backlog the displays are given at a time, which bounds the memory that they take. */
    private static final int WAVE = 32_000;

    /** A display's queue has room for so many commands together with the largest backlog that may follow them. */
    private static final int SMALL_BACKLOG = 3_000;

    /** One message, read. It does not hold on to the payload. */
    private record Call(
            ParsedCommand request, ReplySender.Caller caller, DuplicateFilter.Arrival arrival, boolean duplicate) {
        /** A step or toggle that this display has had before only asks for the state, unless it has to switch anew. */
        Call forDisplay(String name) {
            if (!arrival.isDuplicateFor().test(name)) {
                return this;
            }
            Command.Builder rest = Command.builder();
            Command command = request.command();
            Boolean on = command == null ? null : command.on();
            if (on != null && arrival.switchesAgain().test(name)) {
                rest.on(on);
            }
            return new Call(ParsedCommand.of(request.id(), rest.build()), caller, arrival, true);
        }
    }

    /** The commands of a burst share their outcome. Those without an id share their reply too, while it waits. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Reply(String display, Outcome outcome, String topic, byte[] payload) {}

    private final BridgeTopics topics;
    private final DisplayDirectory directory;
    private final ReplySender replies;
    private final CommandLimiter limiter;
    private final ReplyBatcher batcher;
    private final DuplicateFilter duplicates;
    private final ReplyPacer pacer = new ReplyPacer();
    private volatile @Nullable Reply latestReply;

    CommandDispatcher(
            BridgeTopics topics,
            DisplayDirectory directory,
            ReplySender replies,
            CommandLimiter limiter,
            ReplyBatcher batcher,
            DuplicateFilter duplicates) {
        this.duplicates = duplicates;
        this.batcher = batcher;
        this.topics = topics;
        this.directory = directory;
        this.replies = replies;
        this.limiter = limiter;
    }

    /** A lone reply is quickest on the bus's own thread, but a group's would hold up the members still to come. */
    void carryOut(BridgeTopics.Address address, Received message) {
        Call common = read(address, message);
        Set<String> names = displaysAt(address);
        Executor replier =
                address.kind() == BridgeTopics.Address.Kind.GROUP ? batcher.forReplies(names.size()) : Runnable::run;
        for (String name : names) {
            Call call = common.forDisplay(name);
            Display display = directory.running(name);
            Command command = call.request().command();
            if (display == null || command == null) {
                answer(name, call, refusal(name, call.request()));
                continue;
            }
            String objection = limiter.enter();
            if (objection != null) {
                answer(name, call, new Outcome.Refused(Outcome.Code.BUSY, objection));
                continue;
            }
            display.submit(command)
                    .thenAcceptAsync(outcome -> answer(name, call, outcome), replier)
                    .whenComplete((done, failure) -> limiter.leave());
        }
    }

    /**
     * Gives each display all its commands at once. They count as one against the rate, since they make one change.
     *
     * @return completes when later commands may follow. The displays keep the order, so a small backlog does not wait for
     *     its outcomes, which a hung bus would hold up
     */
    CompletionStage<?> carryOutBacklog(List<Received> messages) {
        Map<BridgeTopics.Address, Set<String>> members = new HashMap<>();
        Map<String, List<Call>> byDisplay = new LinkedHashMap<>();
        for (Received message : messages) {
            BridgeTopics.Address address = Objects.requireNonNull(topics.address(message.topic()));
            Call call = read(address, message);
            for (String name : members.computeIfAbsent(address, this::displaysAt)) {
                byDisplay.computeIfAbsent(name, first -> new ArrayList<>()).add(call.forDisplay(name));
            }
        }
        LOG.debug(() -> "Carrying out " + messages.size() + " commands that waited, as one change for each of "
                + byDisplay.size() + " displays");
        return submitWaves(byDisplay.entrySet().iterator(), messages.size() <= SMALL_BACKLOG);
    }

    void refuse(BridgeTopics.Address address, Received message, Outcome.Refused refusal) {
        Call call = read(address, message);
        displaysAt(address).forEach(name -> answer(name, call.forDisplay(name), refusal));
    }

    private CompletionStage<?> submitWaves(Iterator<Map.Entry<String, List<Call>>> displays, boolean small) {
        List<CompletableFuture<?>> wave = new ArrayList<>();
        for (int size = 0; size < WAVE && displays.hasNext(); ) {
            Map.Entry<String, List<Call>> next = displays.next();
            size += next.getValue().size();
            wave.add(submitAll(next.getKey(), next.getValue()).toCompletableFuture());
        }
        CompletableFuture<Void> done = CompletableFuture.allOf(wave.toArray(CompletableFuture<?>[]::new));
        if (displays.hasNext()) {
            return done.thenCompose(all -> submitWaves(displays, small));
        }
        return small ? CompletableFuture.completedStage(true) : done;
    }

    private CompletionStage<?> submitAll(String name, List<Call> calls) {
        Display display = directory.running(name);
        String objection = display == null ? null : limiter.enter();
        if (display == null || objection != null) {
            pacer.add(
                    calls.size(),
                    i -> answer(
                            name,
                            calls.get(i),
                            objection == null
                                    ? refusal(name, calls.get(i).request())
                                    : new Outcome.Refused(Outcome.Code.BUSY, objection)),
                    () -> {});
            return CompletableFuture.completedStage(true);
        }
        List<Command> commands = calls.stream()
                .map(call -> call.request().command())
                .filter(Objects::nonNull)
                .toList();
        return display.submitAll(commands).thenAccept(outcomes -> {
            Iterator<Outcome> inTurn = outcomes.iterator();
            Map<Outcome, Outcome> shared = new HashMap<>();
            List<Outcome> all = calls.stream()
                    .map(call -> call.request().command() == null ? refusal(name, call.request()) : inTurn.next())
                    .map(outcome -> shared.computeIfAbsent(outcome, first -> first))
                    .toList();
            pacer.add(calls.size(), i -> answer(name, calls.get(i), all.get(i)), limiter::leave);
        });
    }

    private Call read(BridgeTopics.Address address, Received message) {
        ParsedCommand request = address.kind() == BridgeTopics.Address.Kind.GET
                ? CommandParser.parseGet(message.payload())
                : CommandParser.parseSet(message.payload(), message.expiresIn());
        return new Call(request, replies.callerOf(message), duplicates.arrived(message, request), false);
    }

    /** A gateway with no member of a group stays silent. */
    private Set<String> displaysAt(BridgeTopics.Address address) {
        return address.kind() == BridgeTopics.Address.Kind.GROUP
                ? directory.membersOf(address.name())
                : Set.of(address.name());
    }

    /** Why a request that is unreadable, or whose display does not run, is not carried out. */
    private Outcome refusal(String name, ParsedCommand request) {
        if (!directory.isExpected(name)) {
            return new Outcome.Refused(
                    Outcome.Code.UNKNOWN_DISPLAY,
                    "there is no display " + Text.quote(name) + "; " + topics.gateway("info")
                            + " lists the displays, and any errors in their files");
        }
        return Objects.requireNonNullElse(
                request.refusal(),
                new Outcome.Refused(
                        Outcome.Code.UNAVAILABLE,
                        "the display is configured but not running, as while a bundle is replaced; try again shortly"));
    }

    private CompletionStage<Delivery> answer(String name, Call call, Outcome outcome) {
        LOG.debug(() ->
                name + ": " + (call.duplicate() ? "a duplicate" : call.request().command()) + " -> " + outcome);
        if (outcome instanceof Outcome.Refused && !call.duplicate()) {
            call.arrival().onRefusal().accept(name);
        }
        Reply reply = reply(name, call, outcome);
        return replies.send(call.caller(), reply.topic(), reply.payload());
    }

    @SuppressWarnings("ReferenceEquality") // Comparing two states would cost what is to be saved.
    private Reply reply(String name, Call call, Outcome outcome) {
        Object id = call.request().id();
        boolean shareable = id == null && !call.duplicate();
        Reply latest = latestReply;
        if (shareable
                && latest != null
                && latest.outcome() == outcome
                && latest.display().equals(name)) {
            return latest;
        }
        Reply reply = new Reply(
                name,
                outcome,
                topics.display(name, "reply"),
                JsonPayloads.reply(id, topics.gatewayId(), name, outcome, call.duplicate()));
        if (shareable) {
            latestReply = reply;
        }
        return reply;
    }
}
