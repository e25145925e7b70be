package io.backlight.api.fault;

/** What an event is about. */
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
    EVENTS_DROPPED(Severity.MAJOR);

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
