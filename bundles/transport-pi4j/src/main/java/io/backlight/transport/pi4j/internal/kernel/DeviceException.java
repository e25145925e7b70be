package io.backlight.transport.pi4j.internal.kernel;

import io.backlight.api.bus.BusException;

/** A failure on its way through Pi4J, whose methods allow only unchecked ones. */
public final class DeviceException extends com.pi4j.io.exception.IOException {
    private static final long serialVersionUID = 1L;

    private final BusException.Kind kind;

    public DeviceException(BusException.Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public static DeviceException unusable(String message) {
        return new DeviceException(BusException.Kind.UNUSABLE, message);
    }

    public BusException.Kind kind() {
        return kind;
    }
}
