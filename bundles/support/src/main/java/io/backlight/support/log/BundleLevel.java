package io.backlight.support.log;

import java.lang.System.Logger.Level;
import org.osgi.framework.BundleReference;

/** One bundle's view of the {@link LogLevels}. Asking costs a look-up in a map, and allocates nothing. */
final class BundleLevel {
    private record Parsed(String setting, int leastSeverity) {}

    private final String name;
    private volatile Parsed parsed = new Parsed("", Level.INFO.getSeverity());

    BundleLevel(String name) {
        this.name = name;
    }

    /** Outside a framework, the class's package says which bundle it is from. */
    static BundleLevel of(Class<?> owner) {
        String symbolicName = owner.getPackageName().replaceFirst("\\.internal(\\..*)?$", "");
        try {
            if (owner.getClassLoader() instanceof BundleReference loader) {
                symbolicName = loader.getBundle().getSymbolicName();
            }
        } catch (NoClassDefFoundError noFramework) {
            // As on the command line.
        }
        return new BundleLevel(LogLevels.nameOf(symbolicName));
    }

    boolean shows(Level level) {
        String setting = System.getProperty(LogLevels.PROPERTY, "");
        Parsed known = parsed;
        if (!known.setting().equals(setting)) {
            Level least = switch (LogLevels.of(name, LogLevels.parse(setting))) {
                case WARN -> Level.WARNING;
                case INFO -> Level.INFO;
                case DEBUG -> Level.DEBUG;
                case TRACE -> Level.TRACE;
            };
            known = new Parsed(setting, least.getSeverity());
            parsed = known;
        }
        return level.getSeverity() >= known.leastSeverity();
    }
}
