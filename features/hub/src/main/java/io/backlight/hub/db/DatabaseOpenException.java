package io.backlight.hub.db;

/** The database cannot be used. The message says why, and shows no password. */
public final class DatabaseOpenException extends Exception {
    DatabaseOpenException(String message) {
        super(message);
    }
}
