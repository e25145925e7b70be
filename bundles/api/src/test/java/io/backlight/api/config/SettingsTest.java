package io.backlight.api.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static final ConfigId LOBBY = new ConfigId("backlight.display", "lobby");

    @interface Schema {
        String bus();

        int poll_ms() default 100;

        String curve() default "linear";

        boolean auto_recover() default false;

        String groups() default "";
    }

    enum Curve {
        LINEAR,
        PERCEPTUAL
    }

    private static Settings settings(String key, String value) {
        return new Settings(Schema.class, new ConfigEntry(LOBBY, Map.of(key, value)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"main", " main\t", "\"main\"", "'main'", "\u201cmain\u201d", "\u00a0main\u200b"})
    void dropsPaddingAndQuotes(String typed) {
        assertThat(settings("BUS", typed).text("bus")).isEqualTo("main");
    }

    @ParameterizedTest
    @ValueSource(strings = {"p$a#s\\s${x}", "\"", "it's", "\"half"})
    void leavesOtherTextAsTyped(String typed) {
        assertThat(settings("bus", typed).text("bus")).isEqualTo(typed);
    }

    @Test
    void aBlankValueTakesTheDefault() {
        Settings settings = settings("poll.ms", " ");
        assertThat(settings.integer("poll.ms", 10, 1000)).isEqualTo(100);
        assertThat(settings.has("poll.ms")).isFalse();
        assertThat(settings.problems()).isEmpty();
    }

    @Test
    void keywordsFlagsAndListsAreReadLoosely() {
        assertThat(settings("curve", "PERCEPTUAL").keyword("curve", Curve.class))
                .isEqualTo(Curve.PERCEPTUAL);
        assertThat(settings("auto.recover", "Yes").flag("auto.recover")).isTrue();
        assertThat(settings("auto.recover", "OFF").flag("auto.recover")).isFalse();
        assertThat(settings("groups", "a, b;c  'd',").list("groups")).containsExactly("a", "b", "c", "d");
    }

    @Test
    void quotesRoundEachItemOfAListAreDropped() {
        assertThat(settings("groups", "\"a\", \"b\"").list("groups")).containsExactly("a", "b");
    }

    @Test
    void onePassFindsEveryFaultWithItsRemedy() {
        Settings settings = new Settings(
                Schema.class,
                new ConfigEntry(LOBBY, Map.of("pol.ms", "1", "poll.ms", "5", "curve", "log", "auto.recover", "maybe")));
        settings.text("bus");
        settings.integer("poll.ms", 10, 1000);
        settings.keyword("curve", Curve.class);
        settings.flag("auto.recover");
        assertThat(settings.problems())
                .map(problem -> problem.toString().replace("backlight.display-lobby.cfg: ", ""))
                .containsExactly(
                        "pol.ms: is an unknown key; the nearest known one is 'poll.ms'",
                        "bus: is missing; add a line 'bus = ...'",
                        "poll.ms: is '5'; it must be a whole number from 10 to 1000",
                        "curve: is 'log'; it must be one of linear, perceptual",
                        "auto.recover: is 'maybe'; it must be true or false");
    }

    @ParameterizedTest
    @ValueSource(strings = {"9", "1001", "10.5", "fast", "4294967396"})
    void aNumberIsNeverClampedRoundedOrWrapped(String typed) {
        Settings settings = settings("poll.ms", typed);
        settings.integer("poll.ms", 10, 1000);
        assertThat(settings.isRefused("poll.ms")).isTrue();
    }

    @Test
    void theValueOfAnUnknownKeyIsNotQuoted() {
        assertThat(settings("pasword", "hunter2").problems())
                .singleElement()
                .asString()
                .doesNotContain("hunter2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a/b", "a+", "#", "lobby - Copy", ".."})
    void refusesANameThatCannotBeATopicLevel(String name) {
        ConfigEntry entry = new ConfigEntry(new ConfigId("backlight.display", name), Map.of());
        assertThat(new Settings(Schema.class, entry).problems())
                .singleElement()
                .asString()
                .contains("rename the file");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aLongRunOfBlanksIsReadOnce() {
        String typed = "0" + " ".repeat(500_000) + "1 ";

        assertThat(Channels.parse(settings("bus", typed).text("bus"))).contains(Channels.of(0, 1));
    }
}
