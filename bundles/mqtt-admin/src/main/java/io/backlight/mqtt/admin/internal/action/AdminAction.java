package io.backlight.mqtt.admin.internal.action;

import io.backlight.mqtt.admin.internal.protocol.AdminException;
import io.backlight.mqtt.admin.internal.protocol.AdminReply;
import io.backlight.mqtt.admin.internal.protocol.AdminRequest;

/** Serves one kind of request, on the lane of its bridge. */
@FunctionalInterface
public interface AdminAction {
    /** Sees to an answer, now or later, or throws. */
    void serve(AdminRequest request, AdminReply reply) throws AdminException;
}
