package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Received;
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

/** Takes commands to displays and their outcomes to the broker. Thread-safe. */
final class Commands {
    /** How many commands of a backlog the displays are given at a time, which bounds the memory that they take. */
    private static final int WAVE = 32_000;

    /** One message, read. It does not hold on to the payload. */
    private record Call(Request request, Replies.Caller caller, DuplicateFilter.Arrival arrival, boolean duplicate) {
        /** A step or toggle that this display has had before only asks for the state. */
        Call forDisplay(String name) {
            return arrival.isDuplicateFor(name)
                    ? new Call(Request.of(request.id(), Command.builder().build()), caller, arrival, true)
                    : this;
        }
    }

    private final Topics topics;
    private final Roster roster;
    private final Replies replies;
    private final Admission admission;
    private final Courier courier;
    private final DuplicateFilter duplicates;
    private final ReplyPacer pacer = new ReplyPacer();

    Commands(
            Topics topics,
            Roster roster,
            Replies replies,
            Admission admission,
            Courier courier,
            DuplicateFilter duplicates) {
        this.duplicates = duplicates;
        this.courier = courier;
        this.topics = topics;
        this.roster = roster;
        this.replies = replies;
        this.admission = admission;
    }

    /** A lone reply is quickest on the bus's own thread, but a group's would hold up the members still to come. */
    void carryOut(Topics.Address address, Received message) {
        Call common = read(address, message);
        Set<String> names = displaysAt(address);
        Executor replier =
                address.kind() == Topics.Address.Kind.GROUP ? courier.forReplies(names.size()) : Runnable::run;
        for (String name : names) {
            Call call = common.forDisplay(name);
            Display display = roster.running(name);
            Command command = call.request().command();
            if (display == null || command == null) {
                answer(name, call, refusal(name, call.request()));
                continue;
            }
            String objection = admission.enter();
            if (objection != null) {
                answer(name, call, new Outcome.Refused(Outcome.Code.BUSY, objection));
                continue;
            }
            display.submit(command)
                    .thenAcceptAsync(outcome -> answer(name, call, outcome), replier)
                    .whenComplete((done, failure) -> admission.leave());
        }
    }

    /**
     * Gives each display all its commands at once. They count as one against the rate, since they make one change.
     *
     * @return completes when each has its outcome; the replies may take longer
     */
    CompletionStage<?> carryOutBacklog(List<Received> messages) {
        Map<Topics.Address, Set<String>> members = new HashMap<>();
        Map<String, List<Call>> byDisplay = new LinkedHashMap<>();
        for (Received message : messages) {
            Topics.Address address = Objects.requireNonNull(topics.address(message.topic()));
            Call call = read(address, message);
            for (String name : members.computeIfAbsent(address, this::displaysAt)) {
                byDisplay.computeIfAbsent(name, first -> new ArrayList<>()).add(call.forDisplay(name));
            }
        }
        return submitWaves(byDisplay.entrySet().iterator());
    }

    void refuse(Topics.Address address, Received message, Outcome.Refused refusal) {
        Call call = read(address, message);
        displaysAt(address).forEach(name -> answer(name, call.forDisplay(name), refusal));
    }

    private CompletionStage<?> submitWaves(Iterator<Map.Entry<String, List<Call>>> displays) {
        List<CompletableFuture<?>> wave = new ArrayList<>();
        for (int size = 0; size < WAVE && displays.hasNext(); ) {
            Map.Entry<String, List<Call>> next = displays.next();
            size += next.getValue().size();
            wave.add(submitAll(next.getKey(), next.getValue()).toCompletableFuture());
        }
        CompletableFuture<Void> done = CompletableFuture.allOf(wave.toArray(CompletableFuture<?>[]::new));
        return displays.hasNext() ? done.thenCompose(all -> submitWaves(displays)) : done;
    }

    private CompletionStage<?> submitAll(String name, List<Call> calls) {
        Display display = roster.running(name);
        String objection = display == null ? null : admission.enter();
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
            pacer.add(calls.size(), i -> answer(name, calls.get(i), all.get(i)), admission::leave);
        });
    }

    private Call read(Topics.Address address, Received message) {
        Request request = address.kind() == Topics.Address.Kind.GET
                ? CommandParser.parseGet(message.payload())
                : CommandParser.parseSet(message.payload(), message.expiresIn());
        return new Call(request, replies.callerOf(message), duplicates.arrived(message, request), false);
    }

    /** A gateway with no member of a group stays silent. */
    private Set<String> displaysAt(Topics.Address address) {
        return address.kind() == Topics.Address.Kind.GROUP ? roster.membersOf(address.name()) : Set.of(address.name());
    }

    /** Why a request that is unreadable, or whose display does not run, is not carried out. */
    private Outcome refusal(String name, Request request) {
        if (!roster.isExpected(name)) {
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
        if (outcome instanceof Outcome.Refused && !call.duplicate()) {
            call.arrival().refusedBy(name);
        }
        return replies.send(
                call.caller(),
                topics.display(name, "reply"),
                Payloads.reply(call.request().id(), topics.gatewayId(), name, outcome, call.duplicate()));
    }
}
