package io.backlight.api.fault;

/** What an event is about. Later releases add types, so a switch over them needs a default. */
public enum FaultType {
    CHANNEL_FAILED(Severity.MAJOR),
    THERMAL_SHUTDOWN(Severity.CRITICAL),
    OVERCURRENT(Severity.CRITICAL),
    UNREACHABLE(Severity.MAJOR),
    /** Only ever raised. */
    CHIP_RESET(Severity.MINOR),
    WRONG_CHIP(Severity.CRITICAL),
    /** A fault pin or bit that says no more. */
    FAULT(Severity.MAJOR),
    /** The journal lost events. Only ever raised. */
    EVENTS_DROPPED(Severity.MAJOR),
    /** Reads on a physical bus have been spoiled for a long time. The event names no display. */
    BUS_NOISY(Severity.MINOR),
    /** The certificate with which a connection logs in is near its end, or past it. */
    CERTIFICATE_EXPIRING(Severity.MAJOR),
    /** A light sensor gives no usable values. */
    SENSOR_SILENT(Severity.MINOR),
    /** An update has passed its trial. Only ever raised. */
    UPDATE_INSTALLED(Severity.MINOR),
    /** The bundles from before an update run again, by request or because it failed. Only ever raised. */
    UPDATE_REVERTED(Severity.MAJOR),
    /** A type from a later release, which only an event read from the journal has. The occurrence has its name. */
    UNKNOWN(Severity.MAJOR);

    /** How urgently someone should look. */
    public enum Severity {
        MINOR,
        MAJOR,
        CRITICAL
    }

    private final Severity severity;

    FaultType(Severity severity) {
        this.severity = severity;
    }

    public Severity severity() {
        return severity;
    }
}
