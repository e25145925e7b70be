package io.backlight.hub.ingest;

/** A message that is counted and skipped. */
final class UnusableMessageException extends Exception {
    private final boolean oversized;

    UnusableMessageException(String message, boolean oversized) {
        super(message, null, false, false);
        this.oversized = oversized;
    }

    boolean isOversized() {
        return oversized;
    }
}
