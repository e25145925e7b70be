package io.backlight.launcher;

/** The gateway cannot start. The message is for the operator. */
final class LaunchException extends Exception {
    LaunchException(String message) {
        super(message);
    }
}
