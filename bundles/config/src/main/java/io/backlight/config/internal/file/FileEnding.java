package io.backlight.config.internal.file;

import java.util.Set;

/**
 * How a file ends, which is all that tells a whole file from the first part of one.
 *
 * @param lastKey that of its last setting; empty if it has none
 * @param echoedKeys those whose setting also stands in a comment, which is then all that a cut may leave of it
 */
public record FileEnding(String lastKey, Kind kind, Set<String> echoedKeys) {
    /** For a file whose ending was never seen. */
    public static final FileEnding UNKNOWN = new FileEnding("", Kind.MID_LINE, Set.of());

    public enum Kind {
        /** With no line break after a setting, or with no text at all. */
        MID_LINE,
        LINE_BREAK,
        /** With the line {@code # end}, by which its writer says that it is whole. */
        END_MARK
    }
}
