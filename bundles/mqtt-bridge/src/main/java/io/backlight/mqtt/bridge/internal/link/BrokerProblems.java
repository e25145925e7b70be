package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.config.Problem;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What one bridge's broker keeps it from doing, for {@code info.errors}. For use on the lane only. */
public final class BrokerProblems {
    private final String file;
    private final Runnable onChange;
    private final Map<String, Problem> bySubject = new HashMap<>();

    public BrokerProblems(String file, Runnable onChange) {
        this.file = file;
        this.onChange = onChange;
    }

    /** Replaces the subject's problem, and returns whether that is news. */
    public boolean show(String subject, String message) {
        Problem problem = new Problem(file, "", message);
        boolean news = !problem.equals(bySubject.put(subject, problem));
        if (news) {
            onChange.run();
        }
        return news;
    }

    public void clear(String subject) {
        if (bySubject.remove(subject) != null) {
            onChange.run();
        }
    }

    public Collection<Problem> all() {
        return List.copyOf(bySubject.values());
    }
}
