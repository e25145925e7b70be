package io.backlight.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
    @ParameterizedTest
    @ValueSource(strings = {"0-3", "0,1,2,3", "[0, 1, 2, 3]", "0 - 2; 3", "0..3", "0\u20133", "3 2 1 0 0"})
    void channelsAreReadAsPeopleWriteThem(String text) {
        assertThat(Channels.parse(text)).contains(Channels.first(4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "3-0", "-1", "0,,", "31", "0x3", "one", "1.5"})
    void whatIsNoListOfChannelsIsRefused(String text) {
        assertThat(Channels.parse(text)).isEmpty();
    }

    @Property(seed = "1")
    void channelsReadBackAsTheyPrint(@ForAll @IntRange(min = 1) int mask) {
        assertThat(Channels.parse(new Channels(mask).toString())).contains(new Channels(mask));
        assertThat(Channels.parse(new Channels(mask).ranges())).contains(new Channels(mask));
    }

    @Test
    void neighbouringChannelsPrintAsARange() {
        assertThat(Channels.of(0, 1, 2, 5, 29, 30).ranges()).isEqualTo("0-2,5,29-30");
        assertThat(Channels.NONE.ranges()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "lobby,true",
        "hall-2.east,true",
        "K\u00fcche,true",
        "Ku\u0308che,false",
        "a/b,false",
        "a+,false",
        "#,false",
        "$SYS,false",
        "..,false",
        "'a b',false",
        "'',false"
    })
    void aNameIsSafeInATopicAndInAFileName(String name, boolean legal) {
        assertThat(Names.objection(name).isEmpty()).isEqualTo(legal);
    }

    @Property(seed = "1")
    void numbersPrintAsTheirPlainDecimalOrHexadecimal(@ForAll int whole, @ForAll double any) {
        assertThat(Text.hex(whole)).isEqualTo(String.format("0x%02X", whole));
        for (double value : new double[] {whole, any, whole * 1e10, -0.0}) {
            assertThat(Text.number(value))
                    .isEqualTo(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
        }
    }

    @Test
    void quotedTextStaysOnOneShortLine() {
        assertThat(Text.quote("a\nb\u001b[2J")).isEqualTo("'a\\u000ab\\u001b[2J'");
        assertThat(Text.quote("x".repeat(1000))).hasSize(85).endsWith("...'");
    }

    @Test
    void theNearestWordIsTheOneFewestEditsAway() {
        assertThat(Text.nearest("brihgtness", List.of("state", "brightness", "transition")))
                .isEqualTo("brightness");
    }
}
