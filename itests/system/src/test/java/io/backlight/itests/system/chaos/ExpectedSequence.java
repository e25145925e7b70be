package io.backlight.itests.system.chaos;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** Holds what was seen against what is due, in order. Whatever is seen must be due by then. */
final class ExpectedSequence<T> {
    private static final int SHOWN = 5;

    private final String subject;
    private final BiPredicate<T, T> same;
    private final Deque<T> due = new ArrayDeque<>();
    private final List<T> dueInAnyOrder = new ArrayList<>();
    private final List<T> seen = new ArrayList<>();

    ExpectedSequence(String subject, BiPredicate<T, T> same) {
        this.subject = subject;
        this.same = same;
    }

    void expect(T entry) {
        due.add(entry);
    }

    /** These come before all else that is due. */
    void expectInAnyOrder(List<T> entries) {
        dueInAnyOrder.addAll(entries);
    }

    void see(T entry) {
        if (!dueInAnyOrder.remove(entry)) {
            if (!dueInAnyOrder.isEmpty() || due.isEmpty() || !same.test(due.element(), entry)) {
                throw new AssertionError(subject + ": found " + entry + " where " + open() + " was due, after "
                        + seen.subList(Math.max(0, seen.size() - SHOWN), seen.size()));
            }
            due.remove();
        }
        seen.add(entry);
    }

    int count() {
        return seen.size();
    }

    /** What is still to come, in words. */
    Optional<String> missing() {
        return open().isEmpty() ? Optional.empty() : Optional.of(subject + ": " + open());
    }

    private List<T> open() {
        return Stream.concat(dueInAnyOrder.stream(), due.stream()).toList();
    }
}
