package io.backlight.support.log;

import io.backlight.api.Text;
import java.lang.System.Logger.Level;

/** Logs through the platform's logger, one line to a message whatever users' text is in it. */
public final class Log {
    private final System.Logger logger;

    private Log(System.Logger logger) {
        this.logger = logger;
    }

    public static Log of(Class<?> owner) {
        return new Log(System.getLogger(owner.getName()));
    }

    public void info(String message) {
        logger.log(Level.INFO, Text.oneLine(message));
    }

    public void warn(String message) {
        logger.log(Level.WARNING, Text.oneLine(message));
    }

    /** For defects in the program: it comes with a stack trace. */
    public void error(String message, Throwable cause) {
        logger.log(Level.ERROR, Text.oneLine(message), cause);
    }
}
