package io.backlight.config.internal.file;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Turns a file's bytes into text. A byte that is not of the encoding found becomes U+FFFD. */
final class CfgText {
    private CfgText() {}

    static String decode(byte[] bytes) {
        return new String(bytes, charset(bytes));
    }

    /** Goes by the byte-order mark, or else by the zero bytes that ASCII characters have in the wide encodings. */
    private static Charset charset(byte[] bytes) {
        int first = ByteBuffer.wrap(Arrays.copyOf(bytes, Integer.BYTES)).getInt();
        int pair = first >>> 16;
        if (bytes.length < 2 || first == 0) {
            return StandardCharsets.UTF_8;
        } else if (pair == 0) {
            return Charset.forName("UTF-32BE");
        } else if (bytes.length >= Integer.BYTES && (first == 0xFFFE0000 || (first & 0xFFFFFF) == 0)) {
            return Charset.forName("UTF-32LE");
        } else if (pair == 0xFFFE || bytes[1] == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return pair == 0xFEFF || bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
