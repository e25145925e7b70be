package io.backlight.ambient.internal.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Received;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicSensorTest {
    private final List<SensorReading> readings = new ArrayList<>();

    private SensorReading read(String field, String payload) {
        new TopicSensor(new SensorAddress.OnTopic("sensors/roof", field, ""), readings::add)
                .attach(null)
                .orElseThrow()
                .received(new Received(
                        "sensors/roof", payload.getBytes(StandardCharsets.UTF_8), false, null, null, null));
        return readings.get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                 | ' 120.5 '
            lux                | 120.5
            lux                | {"lux":120.5,"battery":90}
            lux                | {"lux":"120.5"}
            BH1750.Illuminance | {"BH1750":{"Illuminance":1.205e2}}
            a.b                | {"a.b":120.5}
            """)
    void takesABareNumberOrAMemberOfJson(String field, String payload) {
        assertThat(read(field, payload)).isEqualTo(new SensorReading.Lux(120.5, false));
    }

    @Test
    void jsonWithoutTheMemberIsAboutSomethingElse() {
        assertThat(read("lux", "{\"battery\":90}")).isInstanceOf(SensorReading.Unrelated.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''  | ''               | no bare number
            ''  | NaN              | no bare number
            ''  | {"secret":1}     | name the member with the key
            ''  | -3               | outside 0 to
            lux | secret           | neither a number nor a JSON object
            lux | {"lux":null}     | no number in
            lux | {"lux":"secret"} | no number in
            lux | {"lux":1e400}    | outside 0 to
            """)
    void saysWhyAMessageIsOfNoUseWithoutQuotingIt(String field, String payload, String reason) {
        assertThat(read(field, payload)).asString().contains(reason).doesNotContain("secret");
    }
}
