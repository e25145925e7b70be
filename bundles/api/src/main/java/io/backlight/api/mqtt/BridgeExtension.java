package io.backlight.api.mqtt;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** Whiteboard service: adds topics to each bridge, on the bridge's own connection. */
@ConsumerType
public interface BridgeExtension {
    /**
     * Called when a bridge and the extension first meet. A bridge whose settings change is closed and made anew.
     *
     * @return empty if the extension is switched off for this bridge
     */
    Optional<Attachment> attach(Bridge bridge);

    /** An extension's part in one bridge. All calls, and {@link #attach}, come on the bridge's thread: do not block. */
    @ConsumerType
    interface Attachment {
        /** The topic filters to subscribe to on each connection. Asked once. */
        List<String> filters();

        /** The link is up and the filters are subscribed to. Also called on attaching to a connected bridge. */
        default void connected() {}

        default void lost() {}

        /** A message that matches a filter; retained ones too, which {@link Received#replayed} tells apart. */
        void received(Received message);

        /** The bridge or the extension is going away. No call follows. */
        default void detached() {}
    }
}
