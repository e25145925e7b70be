package io.backlight.ambient.internal;

import io.backlight.ambient.internal.level.LuxCurve;
import io.backlight.ambient.internal.level.LuxFilter;
import io.backlight.ambient.internal.sensor.SensorAddress;
import io.backlight.api.automation.Coverage;
import io.backlight.api.config.Settings;
import io.backlight.support.automation.CoverageKeys;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One checked configuration.
 *
 * @param silentPercent null to keep the level
 */
record AmbientSettings(
        Coverage coverage,
        SensorAddress address,
        LuxCurve curve,
        LuxFilter.Damping damping,
        Duration silentAfter,
        @Nullable Double silentPercent) {
    private static final int MAX_WAIT_SECONDS = 3600;
    private static final int MAX_SILENCE_SECONDS = 7 * 86_400;
    private static final int MAX_HYSTERESIS_PERCENT = 90;
    private static final Pattern TOPIC = Pattern.compile("(?!\\$share/)[^+#\\p{C}]{1,1024}");

    /** The result is of use only if the settings have no problems afterwards. Relative folders are under {@code base}. */
    static AmbientSettings read(Settings settings, Path base) {
        OptionalDouble silent = settings.optionalDecimal("silent.brightness", 0, 100);
        return new AmbientSettings(
                CoverageKeys.read(settings),
                address(settings, base),
                LuxCurve.read(settings, "curve"),
                new LuxFilter.Damping(
                        settings.decimal("hysteresis.percent", 0, MAX_HYSTERESIS_PERCENT),
                        seconds(settings, "brighten.after.s"),
                        seconds(settings, "darken.after.s")),
                Duration.ofSeconds(settings.integer("silent.after.s", 1, MAX_SILENCE_SECONDS)),
                silent.isPresent() ? silent.getAsDouble() : null);
    }

    private static Duration seconds(Settings settings, String key) {
        return Duration.ofMillis(Math.round(1000 * settings.decimal(key, 0, MAX_WAIT_SECONDS)));
    }

    private static SensorAddress address(Settings settings, Path base) {
        if (settings.has("topic")) {
            if (settings.has("device")) {
                settings.refuse("topic", "is given beside 'device'; keep one of them");
            } else if (!TOPIC.matcher(settings.text("topic")).matches()) {
                settings.refuseValue("topic", "one topic, with no '+', '#' or '$share/'");
            }
            return new SensorAddress.OnTopic(
                    settings.text("topic"),
                    settings.optionalText("field").orElse(""),
                    settings.has("broker") ? settings.name("broker") : "");
        }
        for (String key : List.of("field", "broker")) {
            if (settings.has(key)) {
                settings.refuse(key, "is only for a sensor on a topic; add 'topic', or remove this");
            }
        }
        String device = settings.optionalText("device").orElse("");
        if (device.isEmpty()) {
            settings.refuse(
                    "device",
                    "is missing; add a line 'device = ...' for an IIO sensor, or 'topic = ...' for one on MQTT");
        } else if (device.indexOf('\0') >= 0) {
            settings.refuseValue("device", "a name or a folder");
        } else if (device.contains("/")) {
            return new SensorAddress.InFolder(base.resolve(device).normalize());
        }
        return new SensorAddress.Named(device);
    }
}
