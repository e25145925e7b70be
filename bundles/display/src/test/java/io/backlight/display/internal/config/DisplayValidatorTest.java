package io.backlight.display.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.bus.Pins;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.display.internal.DisplayFixture;
import io.backlight.driver.isl976xx.internal.Isl976xxDriver;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DisplayValidatorTest {
    private final DisplayValidator validator = new DisplayValidator(List.of(new Isl976xxDriver()), List.of());
    private final List<ConfigEntry> others =
            List.of(DisplayFixture.entry("lobby", "bus=taken enable.gpio=gpiochip0:17"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            chip=LP8556                  | chip                | ISL97635, ISL97635A, ISL97673, ISL97674
            bus=                         | bus                 | is missing
            bus=taken address=0x58       | address             | taken by display 'lobby'
            enable.gpio=gpiochip0:17     | enable.gpio         | taken by display 'lobby'
            groups=a/b                   | groups              | cannot be a name
            pol.ms=5                     | pol.ms              | 'poll.ms'
            curve=log                    | curve               | linear, perceptual
            tied=0-1;1-2                 | tied                | one string at most
            tied=0-1 channel.sets=red:0  | channel.sets        | whole strings
            channel.sets=red:0;RED:1     | channel.sets        | each name once
            mode=external dimming=combined | dimming           | dc, as something else
            failsafe.after.s=10          | failsafe.brightness | is missing
            mode=pins enable.pwm=p       | bus                 | remove it
            """)
    void refusesByKey(String keys, String key, String words) {
        assertThat(validator.validate(DisplayFixture.entry("d", keys), others))
                .singleElement()
                .satisfies(problem -> {
                    assertThat(problem)
                            .extracting(Problem::file, Problem::key)
                            .containsExactly("backlight.display-d.cfg", key);
                    assertThat(problem.message()).contains(words);
                });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"bus=take", "bus=taken address=0x2D", "enable.gpio=gpiochip0:1", "mode=external dimming=dc"})
    void acceptsWhatOnlyLooksAlike(String keys) {
        assertThat(validator.validate(DisplayFixture.entry("d", keys), others)).isEmpty();
    }

    @Test
    void aPinThatItsProviderObjectsToIsNamed() {
        Pins provider = (Pins) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Pins.class},
                (proxy, method, arguments) ->
                        method.getName().equals("objection") ? Optional.of("write gpiochip0:" + arguments[1]) : true);

        assertThat(new DisplayValidator(List.of(new Isl976xxDriver()), List.of(provider))
                        .validate(DisplayFixture.entry("a", "enable.gpio=17"), List.of()))
                .singleElement()
                .hasToString("backlight.display-a.cfg: enable.gpio: write gpiochip0:17");
    }
}
