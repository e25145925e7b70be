package io.backlight.mqtt.remote.config.internal.protocol;

import io.backlight.api.config.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A request is not carried out, and has changed nothing. */
public final class RemoteConfigException extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int MAX_PROBLEMS = 50;

    public enum Code {
        INVALID_COMMAND,
        INVALID_CONFIG,
        FORBIDDEN,
        UNAVAILABLE,
        TOO_LARGE,
        BUSY,
        /** A change was made, but cut the gateway off and has been taken back. */
        UNDONE
    }

    private final Code code;
    private final List<Problem> problems;

    public RemoteConfigException(Code code, String message) {
        super(message);
        this.code = code;
        problems = List.of();
    }

    private RemoteConfigException(Code code, List<Problem> problems) {
        super(problems.get(0) + (problems.size() > 1 ? " (and " + (problems.size() - 1) + " more)" : ""));
        this.code = code;
        this.problems = problems;
    }

    public static void ifAny(Code code, List<Problem> problems) throws RemoteConfigException {
        if (!problems.isEmpty()) {
            throw new RemoteConfigException(code, problems);
        }
    }

    /** Whether one of its problems is with this file. */
    public boolean concerns(String file) {
        return problems.stream().anyMatch(problem -> problem.file().equals(file));
    }

    /** The members that it gives a reply. */
    public Map<String, Object> toJson() {
        Map<String, Object> error = new LinkedHashMap<>();
        error.put("code", code);
        error.put("message", getMessage());
        if (!problems.isEmpty()) {
            error.put(
                    "problems",
                    problems.stream()
                            .limit(MAX_PROBLEMS)
                            .map(each -> new TreeMap<>(
                                    Map.of("file", each.file(), "key", each.key(), "message", each.message())))
                            .toList());
        }
        return Map.of("error", error);
    }
}
