package io.backlight.launcher;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.text.MessageFormat;
import java.time.Instant;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** The platform's logger: time, level, origin and message on one line of standard output, in UTF-8. */
public final class ConsoleLog extends System.LoggerFinder {
    /** Not {@code System.out}, which the shell redirects into the output of its commands. */
    private static final PrintStream OUT =
            new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);

    static final RecentLines RECENT = new RecentLines();

    @Override
    public System.Logger getLogger(String name, Module module) {
        return new Source(name);
    }

    static String format(Instant time, System.Logger.Level level, String logger, String message) {
        String seconds = Instant.ofEpochSecond(time.getEpochSecond()).toString();
        StringBuilder line = new StringBuilder()
                .append(seconds, 0, seconds.length() - 1)
                .append('.')
                .append(Integer.toString(1000 + time.getNano() / 1_000_000), 1, 4)
                .append("Z ")
                .append(
                        switch (level) {
                            case ERROR -> "ERROR";
                            case WARNING -> "WARN ";
                            case DEBUG -> "DEBUG";
                            case TRACE -> "TRACE";
                            default -> "INFO ";
                        })
                .append(" [")
                .append(logger, logger.lastIndexOf('.') + 1, logger.length())
                .append("] ");
        for (int i = 0; i < message.length(); i++) {
            line.append(Character.isISOControl(message.charAt(i)) ? ' ' : message.charAt(i));
        }
        return line.append('\n').toString();
    }

    private record Source(String getName) implements System.Logger {
        /** The bundles decide on their own levels. The JDK's detail, which may hold secrets, is never shown. */
        @Override
        public boolean isLoggable(Level level) {
            Level least = getName.startsWith("io.backlight.") ? Level.TRACE : Level.INFO;
            return level != Level.OFF && level.getSeverity() >= least.getSeverity();
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable cause) {
            if (isLoggable(level)) {
                StringWriter entry = new StringWriter().append(format(Instant.now(), level, getName, message));
                if (cause != null) {
                    cause.printStackTrace(new PrintWriter(entry));
                }
                RECENT.add(entry.toString());
                OUT.print(entry);
            }
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String pattern, Object @Nullable ... values) {
            if (isLoggable(level)) {
                boolean plain = values == null || values.length == 0;
                log(level, bundle, plain ? pattern : MessageFormat.format(pattern, values), (Throwable) null);
            }
        }
    }
}
