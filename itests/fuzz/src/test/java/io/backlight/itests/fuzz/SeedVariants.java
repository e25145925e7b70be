package io.backlight.itests.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The inputs that cost time or memory but reach no new code, so that coverage does not lead to them: a seed with one
 * number made extreme, or with one character or line repeated until the input is as large as it may be.
 */
final class SeedVariants {
    static final List<String> EXTREME_NUMBERS = List.of(
            "1e20000000",
            "1e-20000000",
            "1e999",
            "-1",
            "0.5",
            "99",
            "2147483647",
            "4294967297",
            "1000000000000",
            "9223372036854775807",
            "-9223372036854775808",
            "+999999999");

    private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)?");
    private static final Pattern TOKEN = Pattern.compile("(?s)[A-Za-z0-9+/]+|(.)\\1*+");
    private static final Pattern LINE = Pattern.compile("[^\\n]+\\n");

    private SeedVariants() {}

    static Stream<byte[]> of(byte[] seed, int maxBytes) {
        String text = new String(seed, ISO_8859_1);
        int room = maxBytes - seed.length;
        Stream<String> numbers = NUMBER.matcher(text)
                .results()
                .flatMap(number -> EXTREME_NUMBERS.stream()
                        .map(extreme -> text.substring(0, number.start()) + extreme + text.substring(number.end())));
        Stream<String> characters = TOKEN.matcher(text)
                .results()
                .flatMap(token -> Stream.of(token.group().substring(0, 1), " ")
                        .distinct()
                        .map(unit -> stretched(text, token.start(), unit, room)));
        Stream<String> lines = LINE.matcher(text)
                .results()
                .flatMap(line ->
                        Stream.of(line.start(), text.length()).map(at -> stretched(text, at, line.group(), room)));
        return Stream.concat(numbers, Stream.concat(characters, lines)).map(variant -> variant.getBytes(ISO_8859_1));
    }

    private static String stretched(String text, int at, String unit, int room) {
        return text.substring(0, at) + unit.repeat(room / unit.length()) + text.substring(at);
    }
}
