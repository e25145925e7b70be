package io.backlight.transport.pi4j.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class I2cValidatorTest {
    private final I2cValidator validator = new I2cValidator();

    @ParameterizedTest
    @ValueSource(strings = {"987", "/dev/i2c-987", "I2C-987", "\"/dev/i2c-0987\" "})
    void anAdapterHasOneOwnerHoweverItIsSpelt(String device) {
        assertThat(validator.validate(entry("b", device), List.of(entry("a", "986"))))
                .isEmpty();
        assertThat(validator.validate(entry("b", device), List.of(entry("a", "987"))))
                .singleElement()
                .asString()
                .contains("/dev/i2c-987 is already the bus of backlight.bus.i2c-a.cfg");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-1", "one", "/tmp/i2c-1", "/dev/../tmp/i2c-1", "/dev/i2c-1\0"})
    void refusesWhatIsNoDevice(String device) {
        assertThat(validator.validate(entry("b", device), List.of()))
                .extracting(Problem::key)
                .containsExactly("device");
    }

    private static ConfigEntry entry(String name, String device) {
        return new ConfigEntry(new ConfigId(I2cConfig.PID, name), Map.of("device", device));
    }
}
