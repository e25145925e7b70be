package io.backlight.mqtt.admin.internal;

import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Adds the topics to the bridges that have {@code remote.admin}. Until one has, it loads no other class. */
@Component(immediate = true)
public final class AdminComponent implements BridgeExtension {
    private final BundleContext context;
    private @Nullable AdminAttachments attachments;

    @Activate
    public AdminComponent(BundleContext context) {
        this.context = context;
    }

    @Override
    public synchronized Optional<Attachment> attach(Bridge bridge) {
        if (!bridge.remoteAdmin()) {
            return Optional.empty();
        }
        if (attachments == null) {
            attachments = new AdminAttachments(context);
        }
        return Optional.of(attachments.attach(bridge));
    }
}
