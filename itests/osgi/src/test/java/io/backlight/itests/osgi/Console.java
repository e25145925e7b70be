package io.backlight.itests.osgi;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.karaf.shell.api.console.Session;
import org.apache.karaf.shell.api.console.SessionFactory;
import org.osgi.framework.BundleContext;

/** Runs a command line in the container's own shell. */
interface Console {
    /** What the command returned, which a terminal would print. */
    String run(String line) throws Exception;

    private static PrintStream discard() {
        return new PrintStream(OutputStream.nullOutputStream());
    }

    /** Gogo, on Felix and Equinox. */
    record Gogo(BundleContext context) implements Console {
        @Override
        public String run(String line) throws Exception {
            CommandProcessor shell = context.getService(context.getServiceReference(CommandProcessor.class));
            try (CommandSession session = shell.createSession(InputStream.nullInputStream(), discard(), discard())) {
                return String.valueOf(session.execute(line));
            }
        }
    }

    /** Karaf's console. */
    record Karaf(BundleContext context) implements Console {
        @Override
        public String run(String line) throws Exception {
            SessionFactory shell = context.getService(context.getServiceReference(SessionFactory.class));
            try (Session session = shell.create(InputStream.nullInputStream(), discard(), discard())) {
                return String.valueOf(session.execute(line));
            }
        }
    }
}
