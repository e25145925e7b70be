package io.backlight.schedule.internal.rule;

/** A rule cannot be read. The message says what was found and what would be right. */
public final class RuleSyntaxException extends Exception {
    RuleSyntaxException(String message) {
        super(message);
    }
}
