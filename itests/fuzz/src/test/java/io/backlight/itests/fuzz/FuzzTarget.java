package io.backlight.itests.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A parser, with inputs to start from.
 *
 * @param maxBytes the most that the product hands it
 * @param refusal the one exception that it may throw; not even a subclass will do
 */
public record FuzzTarget(
        String name,
        int maxBytes,
        Class<? extends Exception> refusal,
        Parser parser,
        List<byte[]> good,
        List<byte[]> bad) {
    public static final int KIB = 1024;

    /** Parses, and checks the invariants of the value. */
    @FunctionalInterface
    public interface Parser {
        void parse(byte[] input) throws Exception;
    }

    public static FuzzTarget of(String name, int maxBytes, Class<? extends Exception> refusal, Parser parser) {
        return new FuzzTarget(name, maxBytes, refusal, parser, List.of(), List.of());
    }

    public static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    /** In these seeds a backtick stands for a double quote. */
    public FuzzTarget accepting(String... seeds) {
        return accepting(bytes(seeds));
    }

    public FuzzTarget accepting(byte[]... seeds) {
        return new FuzzTarget(name, maxBytes, refusal, parser, List.of(seeds), bad);
    }

    /** In these seeds a backtick stands for a double quote. */
    public FuzzTarget refusing(String... seeds) {
        return refusing(bytes(seeds));
    }

    public FuzzTarget refusing(byte[]... seeds) {
        return new FuzzTarget(name, maxBytes, refusal, parser, good, List.of(seeds));
    }

    List<byte[]> seeds() {
        return Stream.concat(good.stream(), bad.stream()).toList();
    }

    /** Gives the cause of a refusal, or nothing for a value. Whatever is thrown is a finding. */
    Optional<String> check(byte[] input) throws Exception {
        try {
            parser.parse(input);
            return Optional.empty();
        } catch (Exception e) {
            if (!e.getClass().equals(refusal)) {
                throw e;
            }
            String cause = String.valueOf(e.getMessage());
            if (cause.isBlank() || cause.equals("null")) {
                throw new AssertionError("the refusal gives no cause", e);
            }
            return Optional.of(cause);
        }
    }

    private static byte[][] bytes(String... texts) {
        return Stream.of(texts)
                .map(text -> text.replace('`', '"').getBytes(UTF_8))
                .toArray(byte[][]::new);
    }
}
