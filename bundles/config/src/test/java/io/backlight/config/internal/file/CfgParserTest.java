package io.backlight.config.internal.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CfgParserTest {
    private static final String CLEAN = "bus = main\ngroups = caf\u00e9\n";
    private static final Map<String, String> VALUES = Map.of("bus", "main", "groups", "caf\u00e9");

    private static ConfigFile parse(byte[] bytes) {
        return CfgParser.parse(ConfigId.parse("display-a"), "a.cfg", CfgText.decode(bytes));
    }

    private static ConfigFile parse(String text) {
        return parse(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEachUnicodeEncodingWithAndWithoutAMark(String encoding) {
        for (String mark : List.of("", "\uFEFF")) {
            ConfigFile file = parse((mark + CLEAN).getBytes(Charset.forName(encoding)));
            assertThat(file.entry().values()).isEqualTo(VALUES);
            assertThat(file.problems()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bus = main\r\ngroups = caf\u00e9\r\n",
                "bus=main\rgroups=caf\u00e9",
                "  BUS\t:\tmain  \n\n\u00a0Groups = caf\u00e9\t\n\u001a",
                "# one\n; two\n! three\n// four\nbus = main # five\n\"groups\" = caf\u00e9 #\n",
                "bus = main\nbus = main\n\uFEFFgroups = caf\u00e9\n"
            })
    void readsLinesAsPeopleSaveThem(String text) {
        assertThat(parse(text).entry().values()).isEqualTo(VALUES);
        assertThat(parse(text).problems()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"p$a#s\\s", "${user.home}", "ends\\", "a # b", "#first", "a=b:c", "\\u0041", "a;b//c"})
    void aPasswordArrivesAsTyped(String password) {
        assertThat(parse("password = " + password + "\nbus = b\n").entry().values())
                .isEqualTo(Map.of("password", password, "bus", "b"));
    }

    @Test
    void quotesShieldAHashAndMayBeFollowedByAComment() {
        assertThat(parse("username = \"a # b\"\npassword = 'c' # d\nroot = e#f\nbus = # none\n")
                        .entry()
                        .values())
                .isEqualTo(Map.of("username", "\"a # b\"", "password", "'c'", "root", "e#f", "bus", ""));
    }

    @Test
    void aLegacyCodePageIsRefusedInAValueButNotInAComment() {
        assertThat(parse("# 80 \u00b5s\nbus = a # \u00b5\n".getBytes(StandardCharsets.ISO_8859_1))
                        .problems())
                .isEmpty();
        assertThat(parse(CLEAN.getBytes(StandardCharsets.ISO_8859_1)).problems())
                .containsExactly(
                        new Problem("a.cfg", "groups", "line 2 is neither UTF-8 nor UTF-16; save the file as UTF-8"));
    }

    @Test
    void twoValuesForOneKeyAreRefused() {
        assertThat(parse("bus = a\n\nBus = b\n").problems())
                .containsExactly(
                        new Problem("a.cfg", "bus", "has one value in line 1 and another in line 3; keep one"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"password hunter2", "password hunter2=x", "[hunter2]", "password = hunter2\0x", "\0\0\0\0"})
    void aBrokenLineIsNamedByNumberAndNotQuoted(String line) {
        assertThat(parse("bus = a\n" + line).problems())
                .singleElement()
                .asString()
                .contains("line 2")
                .doesNotContain("hunter2");
    }

    @Property(seed = "1", tries = 300)
    void anyBytesGiveABoundedReport(@ForAll byte[] bytes) {
        assertThat(parse(bytes).problems()).hasSizeLessThanOrEqualTo(10);
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aLongRunOfCarriageReturnsIsReadOnce() {
        assertThat(parse("a = 1" + "\r".repeat(500_000) + "b = 2").entry().values())
                .isEqualTo(Map.of("a", "1", "b", "2"));
    }
}
