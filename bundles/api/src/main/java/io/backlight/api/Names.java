package io.backlight.api;

import java.text.Normalizer;
import java.util.Optional;
import java.util.regex.Pattern;

/** The rule for names that become a topic level or a file name: gateways, displays, groups and buses. */
public final class Names {
    private static final int MAX_LENGTH = 64;
    private static final Pattern LEGAL = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.-]*");

    private Names() {}

    /** Says why the name cannot be used, or nothing if it can. */
    public static Optional<String> objection(String name) {
        if (!isAscii(name) && !Normalizer.isNormalized(name, Normalizer.Form.NFC)) {
            return Optional.of(
                    Text.quote(name) + " has an accent stored apart from its letter, so it would not match the same"
                            + " name typed elsewhere; write it as "
                            + Text.quote(Normalizer.normalize(name, Normalizer.Form.NFC)) + " (Unicode NFC)");
        }
        if (name.length() <= MAX_LENGTH && LEGAL.matcher(name).matches()) {
            return Optional.empty();
        }
        return Optional.of(Text.quote(name) + " cannot be a name; use 1 to " + MAX_LENGTH
                + " letters, digits, '_', '-' or '.', starting with a letter or digit (no '/', '+', '#' or space)");
    }

    /** Such a name is in every normal form, and spares the memory of Unicode's tables. */
    private static boolean isAscii(String name) {
        return name.chars().allMatch(character -> character < 0x80);
    }
}
