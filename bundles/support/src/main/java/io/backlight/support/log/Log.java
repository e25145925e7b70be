package io.backlight.support.log;

import io.backlight.api.Text;
import java.lang.System.Logger.Level;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Logs through the platform's logger, one line of bounded length to a message, whatever users' text is in it.
 *
 * <p>{@link #info}, {@link #warn} and {@link #error} are limited for each place in the code that calls them, as
 * {@link RepeatLimiter} describes, so a caller need not fear a flood. {@link #debug} and {@link #trace} are off until
 * {@link LogLevels} says otherwise, and then leave nothing out. No message may hold a secret.
 */
public final class Log {
    private static final int MAX_MESSAGE_CHARS = 4000;

    /** Counts are written by the JDK's shared timer thread, which starts only when there is one to write. */
    private static final RepeatLimiter LIMITER = new RepeatLimiter(
            System::nanoTime,
            (delayNanos, task) -> CompletableFuture.delayedExecutor(delayNanos, TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(task));

    private final System.Logger logger;
    private final BundleLevel level;
    private final RepeatLimiter limiter;
    private final @Nullable String subject;

    Log(System.Logger logger, BundleLevel level, RepeatLimiter limiter, @Nullable String subject) {
        this.logger = logger;
        this.level = level;
        this.limiter = limiter;
        this.subject = subject;
    }

    public static Log of(Class<?> owner) {
        return new Log(System.getLogger(owner.getName()), BundleLevel.of(owner), LIMITER, null);
    }

    /**
     * A log whose messages count as repeats if they are about the same thing, whatever their text. Use it where the
     * other side words the text, or where a thousand displays may each have news.
     *
     * @param subject a name from the configuration, such as a display's or a connection's; never the other side's text
     */
    public Log about(String subject) {
        return new Log(logger, level, limiter, subject);
    }

    public boolean isTrace() {
        return level.shows(Level.TRACE);
    }

    public boolean isDebug() {
        return level.shows(Level.DEBUG);
    }

    /** For each transfer or packet. On a hot path, ask {@link #isTrace} first, which spares even the lambda. */
    public void trace(Supplier<String> message) {
        if (isTrace()) {
            detail(Level.TRACE, message.get());
        }
    }

    /** For each decision. The message is built only if it is shown. */
    public void debug(Supplier<String> message) {
        if (isDebug()) {
            detail(Level.DEBUG, message.get());
        }
    }

    public void info(String message) {
        limited(Level.INFO, message, null);
    }

    public void warn(String message) {
        limited(Level.WARNING, message, null);
    }

    /** For defects in the program: it comes with a stack trace. */
    public void error(String message, Throwable cause) {
        limited(Level.ERROR, message, cause);
    }

    /** A container's logger has a threshold of its own, which would drop the detail that was asked for. */
    private void detail(Level wanted, String message) {
        if (logger.isLoggable(wanted)) {
            logger.log(wanted, line(message));
        } else {
            logger.log(Level.INFO, wanted.getName() + " " + line(message));
        }
    }

    private void limited(Level severity, String message, @Nullable Throwable cause) {
        if (!level.shows(severity)) {
            return;
        }
        String text = shortened(message);
        if (limiter.admits(logger.getName() + callSite(), subject, text, count -> logger.log(severity, line(count)))) {
            logger.log(severity, Text.oneLine(text), cause);
        }
    }

    private static String callSite() {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> !frame.getClassName().equals(Log.class.getName()))
                        .findFirst())
                .map(frame -> frame.getClassName() + frame.getMethodName() + frame.getLineNumber())
                .orElse("");
    }

    private static String line(String message) {
        return Text.oneLine(shortened(message));
    }

    private static String shortened(String message) {
        return message.length() > MAX_MESSAGE_CHARS ? message.substring(0, MAX_MESSAGE_CHARS) + "..." : message;
    }
}
