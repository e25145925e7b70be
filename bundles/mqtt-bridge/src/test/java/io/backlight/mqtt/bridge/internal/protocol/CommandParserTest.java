package io.backlight.mqtt.bridge.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandParserTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "40",
                "40%",
                " 40.0 % \r\n",
                "\"40\"",
                "4e1",
                "40\0",
                "40\r\n\0\0\0\0",
                "40\u00a0%",
                "\u202f40\u200b",
                "040,0",
                "\uff14\uff10\uff05",
                "\u0664\u0660",
                "4.000000E+01",
                "{\"brightness\":40}\0",
                "{\"brightness\":\u00a040}",
                "{\"brightness\":040,}",
                "{\"brightness\":40.}",
                "{\"brightness\":\"40,0\"}",
                "{brightness:40}",
                "{'brightness': 40, 'state': None}",
                "{\u201cbrightness\u201d:40}",
                "\"{\\\"brightness\\\":40}\"",
                "{\"id\":null,\"state\":null,\"brightness\":40,\"channels\":null,\"colour\":null}",
                "\uFEFF{\"brightness\":40}",
                "{\"BRIGHTNESS\":\" 40%\"}"
            })
    void readsEachFormOfABrightness(String text) {
        assertThat(parse(text).command())
                .isEqualTo(Command.builder().brightness(40).build());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "off",
                "OFF\n",
                "\"Off\"",
                "{\"State\":\"oFf\"}",
                "false",
                "False",
                "OFF\0",
                "{\"state\":false}",
                "{\"state\":\"false\"}",
                "{\"state\":0}",
                "{\"state\":FALSE}",
                "{state:OFF}"
            })
    void readsEachFormOfAState(String text) {
        assertThat(parse(text).command()).isEqualTo(Command.builder().on(false).build());
    }

    @Test
    void readsEveryField() {
        ParsedCommand request = parse("""
                {"id":7,"state":"ON","transition":"0.5","channels":[0,"1","Red"],"pwm":10.0,"dc":"20",
                 "action":"Retry","sequence":{"steps":[[0,1],"blue"],"step.ms":20}}""");

        assertThat(request.id()).isEqualTo(new BigDecimal(7));
        assertThat(request.command())
                .isEqualTo(Command.builder()
                        .on(true)
                        .transitionSeconds(0.5)
                        .channels(new Command.Selection(List.of(0, 1), List.of("red")))
                        .pwm(10)
                        .dc(20)
                        .action(Command.Action.RETRY)
                        .sequence(new Command.Sequence(
                                List.of(Command.Selection.of(0, 1), new Command.Selection(List.of(), List.of("blue"))),
                                20))
                        .build());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                     | it must be ON, OFF, a percentage
            {"brightness":"+10"}                   | send {"step":10}
            {"brightness":+10}                     | send {"step":10}
            {"brightness":"-10%"}                  | send {"step":-10}
            {"for":"ever"}                         | a number of seconds
            1,000                                  | 1000 or 1.000
            {"brightness":40,5}                    | write 40.5 with a point
            {"brightness":,"state":"ON"}           | 'brightness' has no value
            {"brightness":{{ level }}}             | placeholder
            {"brightness":"${level}"}              | placeholder
            %d                                     | placeholder
            {"brightness":""}                      | brightness is ''
            {"brightness":4 0}                     | not valid JSON
            {"brightness":nan}                     | brightness is 'nan'
            {"transition":"5 weeks"}               | a time such as 500ms
            {"transition":"1m30"}                  | a time such as 500ms
            NaN                                    | the payload is 'NaN'
            [40]                                   | must be a JSON object
            {"brightness":40                       | not valid JSON
            {"brightness":40} {}                   | more follows
            {"brightnes":40}                       | the nearest known one is 'brightness'
            {"brightness":1,"Brightness":2}        | given twice
            {"brightness":true}                    | it must be a number
            {"brightness":1e999999999}             | ordinary size
            {"brightness":1e-999999999}            | ordinary size
            {"state":2}                            | one of ON, OFF
            {"pwm":1.5}                            | whole number
            {"dc":4294967297}                      | whole number
            {"channels":3}                         | a list such as
            {"channels":"7"}                       | a bit mask
            {"channels":"2-0"}                     | a rising range
            {"channels":[[0]]}                     | a channel is '[0]'
            {"action":"reboot"}                    | one of retry, clear, identify
            {"sequence":{"steps":[[0]]}}           | needs a list of steps
            {"sequence":{"steps":[],"stepms":20}}  | 'step.ms'
            {"id":{}}                              | a text or number
            """)
    void refusesWithTheCause(String text, String cause) {
        ParsedCommand request = parse(text);

        assertThat(request.command()).isNull();
        assertThat(request.refusal().code()).isEqualTo(Outcome.Code.INVALID_COMMAND);
        assertThat(request.refusal().message()).contains(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "TRUE", "{\"state\":true}", "{\"state\":1}", "{'state': True}"})
    void trueIsOn(String text) {
        assertThat(parse(text).command()).isEqualTo(Command.builder().on(true).build());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "+10|10",
                "-10|-10",
                "+ 2,5 %|2.5",
                "\u221210|-10",
                "\"+10\"|10",
                "{\"step\":-10}|-10",
                "{\"step\":\"+10%\"}|10",
                "{\"step\":+10}|10"
            })
    void aSignMakesAStep(String text, double points) {
        assertThat(parse(text).command())
                .isEqualTo(Command.builder().step(points).build());
    }

    @ParameterizedTest
    @ValueSource(strings = {"TOGGLE", "toggle\n", "{\"state\":\"Toggle\"}"})
    void readsAToggle(String text) {
        assertThat(parse(text).command()).isEqualTo(Command.builder().toggle().build());
    }

    @Test
    void readsAHoldAndItsEnd() {
        assertThat(List.of("600", "\"10m\""))
                .allSatisfy(time -> assertThat(parse("{\"brightness\":100,\"for\":" + time + "}")
                                .command())
                        .isEqualTo(Command.builder()
                                .brightness(100)
                                .holdFor(Duration.ofMinutes(10))
                                .build()));
        assertThat(parse("{\"action\":\"auto\"}").command().action()).isEqualTo(Command.Action.AUTO);
    }

    @Test
    void aBareOneIsStillOnePercent() {
        assertThat(parse("1").command())
                .isEqualTo(Command.builder().brightness(1).build());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"500ms|0.5", "0,5 s|0.5", "10min|600", "1h 30m|5400", "T#1s500ms|1.5", "PT2S|2", "2e1|20"})
    void readsATimeWithItsUnit(String time, double seconds) {
        assertThat(parse("{\"transition\":\"" + time + "\"}").command().transitionSeconds())
                .isEqualTo(seconds);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"\"0-2\"", "\"0, 1, 2\"", "\"0;1;2\"", "\"0..2\"", "\"[0,1,2]\"", "[\"0-1\",2]", "[0,1,2,]"})
    void readsEachFormOfChannels(String channels) {
        assertThat(parse("{\"channels\":" + channels + "}").command().channels())
                .isEqualTo(Command.Selection.of(0, 1, 2));
    }

    @Test
    void readsRegistersInHexadecimal() {
        assertThat(parse("{\"pwm\":0x80,\"dc\":\"16#FF\"}").command())
                .isEqualTo(Command.builder().pwm(128).dc(255).build());
    }

    @Test
    void respellingLeavesTheIdAsItWasSent() {
        assertThat(parse("{id:\"it's\u00a0True, }\",state:ON}").id()).isEqualTo("it's\u00a0True, }");
    }

    @Test
    void whatIsNotTextIsNamedAndNotGuessed() {
        assertThat(parse("4\0" + "0\0").refusal().message()).contains("UTF-16");
        assertThat(parse("5\0" + "00 left over").refusal().message()).contains("the rest of a buffer");
        assertThat(parse("\1").refusal().message()).contains("binary");
        assertThat(parse("\0").refusal().message()).contains("binary");
    }

    @Test
    void aRefusalKeepsTheIdWhereverItStands() {
        assertThat(parse("{\"pwm\":\"x\",\"id\":\"a1\"}").id()).isEqualTo("a1");
    }

    @Test
    void sixteenKibibytesAreReadAndOneByteMoreIsNot() {
        assertThat(parse("40" + " ".repeat(16_382)).command()).isNotNull();
        assertThat(parse("40" + " ".repeat(16_383)).refusal().code()).isEqualTo(Outcome.Code.TOO_LARGE);
    }

    @Property(seed = "1")
    void aCommandSurvivesBeingWrittenInAnyCaseWithOrWithoutQuotes(
            @ForAll @DoubleRange(max = 100) @Scale(4) double brightness,
            @ForAll @Size(max = 8) List<@IntRange(max = 7) Integer> channels,
            @ForAll boolean on,
            @ForAll boolean upperCase,
            @ForAll boolean quoted) {
        String text = "{\"state\":\"%s\",\"brightness\":%s,\"channels\":%s}"
                .formatted(on ? "on" : "off", quoted ? "\"" + brightness + "\"" : brightness, channels);

        assertThat(parse(upperCase ? text.toUpperCase(Locale.ROOT) : text).command())
                .isEqualTo(Command.builder()
                        .on(on)
                        .brightness(brightness)
                        .channels(new Command.Selection(channels, List.of()))
                        .build());
    }

    @Property(seed = "1", tries = 3000)
    void anyPayloadIsACommandOrAShortRefusalThatCanBeSent(@ForAll("payloads") byte[] payload) throws JsonException {
        ParsedCommand request = CommandParser.parseSet(payload, null);

        assertThat(request.command() == null).isNotEqualTo(request.refusal() == null);
        if (request.refusal() != null) {
            byte[] reply = JsonPayloads.reply(request.id(), "gw", "d", request.refusal(), false);
            assertThat(Json.parseObject(reply)).containsEntry("ok", false);
            assertThat(reply).hasSizeLessThan(2000);
        }
        assertThat(CommandParser.parseGet(payload).command())
                .isEqualTo(Command.builder().build());
    }

    @Provide
    Arbitrary<byte[]> payloads() {
        Arbitrary<String> names = Arbitraries.of(
                "id",
                "state",
                "brightness",
                "transition",
                "step",
                "for",
                "channels",
                "pwm",
                "action",
                "sequence",
                "steps",
                "",
                "\\ud800");
        Arbitrary<String> values = Arbitraries.of(
                "0",
                "-1",
                "1e400",
                "1e2147483648",
                "0.1",
                "null",
                "true",
                "\"\"",
                "\"%\"",
                "\"on\"",
                "\"\\ud800\"",
                "[]",
                "[null]",
                "[[],{}]",
                "{}",
                "{\"steps\":[1],\"step.ms\":[]}",
                "9".repeat(2000));
        Arbitrary<byte[]> objects = Combinators.combine(names, values)
                .as((name, value) -> "\"" + name + "\":" + value)
                .list()
                .ofMaxSize(3)
                .map(members -> ("{" + String.join(",", members) + "}").getBytes(StandardCharsets.UTF_8));
        Arbitrary<byte[]> texts = Arbitraries.strings().map(text -> text.getBytes(StandardCharsets.UTF_8));
        return Arbitraries.oneOf(objects, texts, Arbitraries.bytes().array(byte[].class));
    }

    private static ParsedCommand parse(String text) {
        return CommandParser.parseSet(text.getBytes(StandardCharsets.UTF_8), null);
    }
}
