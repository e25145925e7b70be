package io.backlight.ambient.internal.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IioSensorTest {
    @TempDir
    Path devices;

    private void device(String folder, String files) throws IOException {
        Path path = Files.createDirectories(devices.resolve(folder));
        for (String file : files.split(" ", -1)) {
            String[] nameAndValue = file.split("=", 2);
            Files.writeString(path.resolve(nameAndValue[0]), nameAndValue[1] + "\n");
        }
    }

    private SensorReading read(String name) {
        return new IioSensor(new SensorAddress.Named(name), devices).read();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            in_illuminance_input=123.450000 in_illuminance_raw=9,                      123.45
            in_illuminance0_input=77,                                                  77
            in_illuminance_raw=200,                                                    200
            in_illuminance_raw=200 in_illuminance_scale=0.25 in_illuminance_offset=-8, 48
            in_illuminance0_raw=200 in_illuminance0_scale=2 in_illuminance_scale=3,    400
            in_illuminance0_raw=200 in_illuminance_scale=3 in_intensity_ir_raw=5,      600
            """)
    void readsAProcessedValueOrARawOneWithItsOffsetAndScale(String files, double lux) throws IOException {
        device("iio:device0", "name=bmp280 in_temp_input=21000");
        device("iio:device1", "name=opt3001 " + files);

        assertThat(read("opt3001")).isEqualTo(new SensorReading.Lux(lux, false)).isEqualTo(read("iio:device1"));
        assertThat(new IioSensor(new SensorAddress.InFolder(devices.resolve("iio:device1")), Path.of("none")).read())
                .isEqualTo(read("opt3001"));
    }

    @Test
    void findsASensorThatComesBackUnderAnotherNumber() throws IOException {
        IioSensor sensor = new IioSensor(new SensorAddress.Named("opt3001"), devices);
        device("iio:device0", "name=opt3001 in_illuminance_input=1");
        assertThat(sensor.read()).isEqualTo(new SensorReading.Lux(1, false));

        device("iio:device0", "name=veml6030");
        assertThat(sensor.read()).asString().contains("no IIO device is named 'opt3001'; there are veml6030");

        device("iio:device2", "name=opt3001 in_illuminance_input=2");
        assertThat(sensor.read()).isEqualTo(new SensorReading.Lux(2, false));
    }

    @Test
    void saysWhyThereIsNoValueAndNeverWhatAFileHeld() throws IOException {
        device("iio:device0", "name=twin in_illuminance_input=secret");
        device("iio:device1", "name=twin in_temp_input=1");

        assertThat(read("twin")).asString().contains("2 IIO devices are named 'twin'");
        assertThat(read("iio:device0")).asString().contains("holds no number").doesNotContain("secret");
        assertThat(read("iio:device1")).asString().contains("no light sensor");
        assertThat(read("..")).asString().contains("no IIO device is named");
        assertThat(new IioSensor(new SensorAddress.InFolder(devices.resolve("gone")), devices).read())
                .asString()
                .contains("gone is not there");
    }
}
