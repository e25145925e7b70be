package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Subscription;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;

/** The filters of the present link, and which of them the broker has granted. For use on the lane only. */
public final class BridgeSubscriptions {
    private record Waiter(List<String> filters, Runnable then) {}

    private final ConnectionHandle link;
    private final BrokerProblems problems;
    private final Lane lane;
    private final Set<String> asked = new HashSet<>();
    private final Set<String> granted = new HashSet<>();
    private final List<Waiter> waiters = new ArrayList<>();

    /** Rises with each link, so that a late answer from an earlier one can be told. */
    private int epoch;

    public BridgeSubscriptions(ConnectionHandle link, BrokerProblems problems, Lane lane) {
        this.link = link;
        this.problems = problems;
        this.lane = lane;
    }

    /** Starts a new link with these filters. {@code onAnswered} runs once, whatever the broker has said. */
    public void connected(List<String> filters, Runnable onAnswered) {
        lost();
        ask(filters, onAnswered);
    }

    public void lost() {
        epoch++;
        asked.forEach(filter -> problems.clear(subjectOf(filter)));
        asked.clear();
        granted.clear();
        waiters.clear();
    }

    /** Asks for those that are new to this link, and runs {@code then} once all are granted. */
    public void whenGranted(List<String> filters, Runnable then) {
        if (granted.containsAll(filters)) {
            then.run();
        } else {
            waiters.add(new Waiter(filters, then));
            add(filters);
        }
    }

    /** Asks for those that are new to this link. */
    void add(List<String> filters) {
        List<String> fresh = filters.stream()
                .filter(filter -> !asked.contains(filter))
                .distinct()
                .toList();
        if (!fresh.isEmpty()) {
            ask(fresh, () -> {});
        }
    }

    /** Ends them, and completes with whether the broker answered. */
    CompletionStage<Boolean> remove(List<String> filters) {
        for (String filter : filters) {
            asked.remove(filter);
            granted.remove(filter);
            problems.clear(subjectOf(filter));
            waiters.removeIf(one -> one.filters().contains(filter));
        }
        return link.unsubscribe(filters);
    }

    private void ask(List<String> filters, Runnable onFirstAnswer) {
        int mine = epoch;
        AtomicBoolean first = new AtomicBoolean(true);
        asked.addAll(filters);
        link.keepSubscribed(
                filters,
                answers -> lane.execute(Lane.Priority.COMMAND, () -> {
                    if (epoch == mine) {
                        answers.stream()
                                .filter(answer -> asked.contains(answer.filter()))
                                .forEach(this::note);
                        if (first.getAndSet(false)) {
                            onFirstAnswer.run();
                        }
                        List<Waiter> served = waiters.stream()
                                .filter(one -> granted.containsAll(one.filters()))
                                .toList();
                        waiters.removeAll(served);
                        served.forEach(one -> one.then().run());
                    }
                }));
    }

    private void note(Subscription answer) {
        if (answer.granted()) {
            granted.add(answer.filter());
            problems.clear(subjectOf(answer.filter()));
        } else {
            problems.show(
                    subjectOf(answer.filter()),
                    "nothing on " + answer.filter()
                            + " is heard, as the broker refuses the subscription, which is asked" + " for again: "
                            + answer.reason());
        }
    }

    private static String subjectOf(String filter) {
        return "filter " + filter;
    }
}
