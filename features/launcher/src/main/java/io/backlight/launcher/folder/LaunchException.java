package io.backlight.launcher.folder;

/** The gateway cannot start. The message is for the operator. */
public final class LaunchException extends Exception {
    public LaunchException(String message) {
        super(message);
    }
}
