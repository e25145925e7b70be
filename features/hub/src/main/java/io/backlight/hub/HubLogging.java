package io.backlight.hub;

import io.backlight.api.Text;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.logging.ConsoleHandler;
import java.util.logging.Formatter;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** One line to a message, on standard error. The libraries are heard only when something is wrong. */
final class HubLogging {
    /** Held, as a logger that is collected forgets its level. */
    private static final Logger OURS = Logger.getLogger("io.backlight");

    /** The hub reports their failures itself, and their own words may hold the database's URL. */
    private static final List<Logger> SILENCED = List.of(
            Logger.getLogger("com.zaxxer.hikari"),
            Logger.getLogger("org.postgresql"),
            Logger.getLogger("org.flywaydb"),
            Logger.getLogger("io.javalin"));

    private HubLogging() {}

    static void configure() {
        LogManager.getLogManager().reset();
        ConsoleHandler console = new ConsoleHandler();
        console.setLevel(Level.ALL);
        console.setFormatter(new LineFormatter());
        Logger.getLogger("").addHandler(console);
        Logger.getLogger("").setLevel(Level.WARNING);
        OURS.setLevel(Level.ALL);
        SILENCED.forEach(logger -> logger.setLevel(Level.OFF));
    }

    private static final class LineFormatter extends Formatter {
        @Override
        public String format(LogRecord entry) {
            StringWriter line = new StringWriter();
            line.append(entry.getInstant().truncatedTo(ChronoUnit.MILLIS) + " " + entry.getLevel() + " "
                    + Text.oneLine(String.valueOf(formatMessage(entry))) + "\n");
            if (entry.getThrown() != null) {
                entry.getThrown().printStackTrace(new PrintWriter(line));
            }
            return line.toString();
        }
    }
}
