package io.backlight.hub.ingest;

/**
 * Whether the database holds the whole fleet as it is now.
 *
 * @param coverage one of a few fixed words, for programs
 * @param reason for people: what is lacking, and the remedy
 */
public record Completeness(String coverage, String reason) {
    public static final String UNREAD = "unread";

    public boolean isComplete() {
        return coverage.equals("complete");
    }
}
