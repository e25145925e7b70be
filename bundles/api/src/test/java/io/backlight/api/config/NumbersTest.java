package io.backlight.api.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            address | 44 | 44
            address | 0x2C | 44
            address | 0X2c | 44
            address | 044 | 44
            rset.ohms | 20100 | 20100
            rset.ohms | 20.1k | 20100
            rset.ohms | 20,1k | 20100
            rset.ohms | 20,1 K | 20100
            rset.ohms | 20k1 | 20100
            rset.ohms | 2.01e4 | 20100
            rset.ohms | 20.1 k\u03a9 | 20100
            rset.ohms | 20100 Ohms | 20100
            rset.ohms | 1M | 1000000
            poll.ms | 100ms | 100
            slew.percent | 50 % | 50
            short.threshold.volts | 3,6V | 3.6
            current.limit.ma | 0,125 | 0.125
            current.limit.ma | .5 | 0.5
            switching.khz | 600 kHz | 600
            pwm.hz | 1.5 kHz | 1500
            """)
    void readsNumbersAsPeopleTypeThem(String key, String text, BigDecimal expected) {
        assertThat(Numbers.parse(key, text)).isEqualByComparingTo(expected);
    }

    @Test
    void namesBothReadingsOfAnAmbiguousComma() {
        assertThatThrownBy(() -> Numbers.parse("rset.ohms", "20,100"))
                .hasMessageContainingAll("ambiguous", "20100", "20.100");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "k", "NaN", "Infinity", "1e999", "0x", "0x123456789", "1.2.3", "1 2", "5 s", "5m", "--1"})
    void refusesWhatIsNoNumberInTheKeysUnit(String text) {
        assertThatThrownBy(() -> Numbers.parse("poll.ms", text)).hasMessage("is not a number");
    }

    @Property(seed = "1", tries = 200)
    void everySpellingOfAWholeNumberAgrees(@ForAll @IntRange(max = 9_999_999) int value) {
        String thousands = BigDecimal.valueOf(value, 3).toPlainString() + "k";
        for (String text : List.of("" + value, "0x" + Integer.toHexString(value), thousands)) {
            assertThat(Numbers.parse("rset.ohms", text)).isEqualByComparingTo(BigDecimal.valueOf(value));
        }
    }
}
