package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads a display's chip keys, given as {@code key=value} pairs with spaces between. */
final class ChipKeys {
    /** The defaults that the display bundle declares. */
    @interface Defaults {
        String address() default "0x2C";

        String channels() default "all";

        String mode() default "smbus";

        int ganged() default 1;

        int enable_pwm_hz() default 1000;
    }

    private ChipKeys() {}

    static Map<String, String> keys(String pairs) {
        return Arrays.stream(pairs.split(" +", -1))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    static ChipSettings valid(String chip, String pairs) {
        Settings settings = settings(chip, pairs);
        ChipSettings plan = ((Isl976xxPlan) new Isl976xxDriver().plan(settings).orElseThrow()).settings();
        assertThat(settings.problems()).isEmpty();
        return plan;
    }

    static List<Problem> problems(String chip, String pairs) {
        Settings settings = settings(chip, pairs);
        assertThat(new Isl976xxDriver().plan(settings)).isPresent();
        // The display bundle declares every key, so none of them counts as unknown.
        keys(pairs).keySet().forEach(settings::optionalText);
        return settings.problems();
    }

    static Settings settings(String chip, String pairs) {
        return new Settings(
                Defaults.class,
                new ConfigEntry(new ConfigId("backlight.display", "d"), keys("chip=" + chip + " " + pairs)));
    }
}
