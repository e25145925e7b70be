package io.backlight.mqtt.admin.internal.action;

import io.backlight.mqtt.admin.internal.protocol.AdminAnswer;
import io.backlight.mqtt.admin.internal.protocol.AdminException;
import io.backlight.mqtt.admin.internal.protocol.AdminReply;
import io.backlight.mqtt.admin.internal.protocol.AdminRequest;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Answers with the end of the log. There is none if the container keeps it to itself. */
public record LogsAction(Supplier<List<String>> log) implements AdminAction {
    private static final int USUAL_LINES = 100;
    private static final int MOST_LINES = 1000;

    @Override
    public void serve(AdminRequest request, AdminReply reply) throws AdminException {
        request.allow("lines");
        int wanted = request.count("lines", USUAL_LINES, MOST_LINES);
        List<String> lines = log.get();
        if (lines.isEmpty()) {
            throw new AdminException(
                    AdminException.Code.UNSUPPORTED,
                    "no line of the log has reached this bundle; read the container's own log");
        }
        reply.send(new AdminAnswer(
                Map.of("lines", lines.subList(Math.max(0, lines.size() - wanted), lines.size())), true));
    }
}
