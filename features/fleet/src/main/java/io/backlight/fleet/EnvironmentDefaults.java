package io.backlight.fleet;

import java.lang.reflect.Field;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives options their variables' values as they are. Picocli's own lookup rewrites a dollar sign in a password. */
public final class EnvironmentDefaults implements IDefaultValueProvider {
    private final Map<String, String> environment;

    public EnvironmentDefaults(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option)
                || !(option.userObject() instanceof Field field)
                || !field.isAnnotationPresent(FromEnvironment.class)) {
            return null;
        }
        String value = environment.get("BACKLIGHT_"
                + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT));
        // Picocli interpolates this too, and makes one of each two.
        return value == null ? null : value.replace("$", "$$");
    }
}
