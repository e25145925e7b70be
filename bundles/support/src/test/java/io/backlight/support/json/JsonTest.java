package io.backlight.support.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.Channels;
import io.backlight.api.fault.FaultType;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                  | is empty
            {"a":1} 2           | send one value
            {"a":1,"a":2}       | given twice
            {"a":               | not valid JSON
            {"password":hunter} | at line 1, column
            [1e99999999999]     | not valid JSON
            """)
    void badTextIsRefusedWithoutRepeatingIt(String text, String words) {
        assertThatThrownBy(() -> Json.parse(text))
                .isInstanceOf(JsonException.class)
                .hasMessageContaining(words)
                .hasMessageNotContaining("hunter");
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> Json.parse("[".repeat(10_000))).hasMessageContaining("nested over 16");
    }

    @Test
    void onlyUtf8IsDecodedAndItsMarkDropped() throws JsonException {
        assertThat(Json.decode("\uFEFF\u00e9".getBytes(StandardCharsets.UTF_8))).isEqualTo("\u00e9");
        assertThatThrownBy(() -> Json.decode(new byte[] {(byte) 0xE9})).hasMessageContaining("not UTF-8");
    }

    @Test
    void writesOurValuesAsThePayloadsSpellThem() {
        List<Object> values = List.of(
                40.0,
                0.00001,
                Channels.of(0, 2),
                FaultType.CHIP_RESET,
                Instant.EPOCH,
                Collections.singletonMap("absent", null));

        assertThat(Json.write(values))
                .asString(StandardCharsets.UTF_8)
                .isEqualTo("[40,0.00001,[0,2],\"chip-reset\",\"1970-01-01T00:00:00.000Z\",{}]");
    }

    @Property(seed = "1", tries = 200)
    void anyTextSurvivesTheRoundTrip(@ForAll String key, @ForAll String value) throws JsonException {
        assertThat(Json.parseObject(Json.write(Map.of(key, value)))).isEqualTo(Map.of(key, value));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "101", "0.5", "1e999999999", "1e-999999999", "18446744073709551617", "\"1\"", "null"})
    void aWholeNumberIsNeitherRoundedNorWrapped(String text) throws JsonException {
        assertThat(Json.whole(Json.parse("1.0e2"), "n", 0, 100)).isEqualTo(100);
        assertThatThrownBy(() -> Json.whole(Json.parse(text), "n", 0, 100))
                .hasMessage("n must be a whole number from 0 to 100");
    }
}
