package io.backlight.ambient.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.ambient.internal.level.LuxCurve;
import io.backlight.ambient.internal.sensor.SensorAddress;
import io.backlight.api.config.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmbientSettingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            curve = 0:5                  | curve: is '0:5'; it must be 2 to 64 points
            curve = 0:5, 100-30          | curve: cannot be read from '100-30' on
            curve = 0:5, 100:1000        | curve: cannot be read from '100:1000' on
            curve = 0:5, 100:130         | curve: has 130 % at 100 lux
            curve = 0:5, 0:30            | curve: has two points at 0 lux
            curve = 0:5, 1,000:70        | curve: cannot be read from '1,000:70' on
            curve = 0:50, 100:30         | curve: falls at 100 lux
            curve =                      | curve: is missing
            device =                     | device: is missing
            topic = sensors/roof         | topic: is given beside 'device'
            field = lux                  | field: is only for a sensor on a topic
            silent.brightness = 101      | silent.brightness: is '101'
            darken.after.s = -1          | darken.after.s: is '-1'
            displays =                   | displays: is missing
            """)
    void namesTheFileAndTheKey(String line, String problem) {
        assertThat(new AmbientValidator().validate(AmbientFiles.entry("device = opt3001", line), List.of()))
                .singleElement()
                .asString()
                .startsWith("backlight.ambient-roof.cfg: " + problem);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sensors/+", "#", "$share/a/b", "a\u0001b"})
    void refusesAFilterForATopic(String topic) {
        assertThat(new AmbientValidator().validate(AmbientFiles.entry("topic = " + topic), List.of()))
                .map(Problem::key)
                .containsExactly("topic");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0:5,100:30,1000:70", "1k lux: 70 %; 100lx = 30%; 0 -> 5", "0:5 100:30 1000:70,"})
    void aCurveHasStraightLinesBetweenItsPointsAndIsLevelBeyond(String typed) {
        LuxCurve curve = AmbientFiles.settings("device = a", "curve = " + typed).curve();

        assertThat(Stream.of(0, 50, 100, 550, 1000, 90_000).map(curve::percentAt))
                .containsExactly(5.0, 17.5, 30.0, 50.0, 70.0, 70.0);
    }

    @Test
    void onlyADeviceWithASlashIsAFolder() {
        assertThat(AmbientFiles.settings("device = iio:device0").address())
                .isEqualTo(new SensorAddress.Named("iio:device0"));
        assertThat(AmbientFiles.settings("device = ..").address()).isEqualTo(new SensorAddress.Named(".."));
        assertThat(AmbientFiles.settings("device = a/b").address())
                .isEqualTo(new SensorAddress.InFolder(Path.of("/config/a/b")));
    }
}
