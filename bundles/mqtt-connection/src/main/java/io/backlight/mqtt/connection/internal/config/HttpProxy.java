package io.backlight.mqtt.connection.internal.config;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An HTTP proxy that is asked for a tunnel to the broker.
 *
 * @param host an IPv6 address keeps its brackets
 * @param authorization the value of {@code Proxy-Authorization}; empty for no login
 */
public record HttpProxy(String host, int port, String authorization) {
    private static final Pattern FORM =
            Pattern.compile("(?:([a-zA-Z\\d]+)://)?(?:(.+)@)?(\\[[\\w:.%]+]|[\\w.-]+)(?::(\\d{1,5}))?/?");

    /** Throws {@link IllegalArgumentException} with a message that shows nothing of the text, as that may hold a login. */
    public static HttpProxy parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || (parts.group(1) == null && parts.group(4) == null)) {
            throw new IllegalArgumentException("must be like http://host:3128 or http://user:password@host:3128");
        }
        if (parts.group(1) != null && !parts.group(1).equalsIgnoreCase("http")) {
            throw new IllegalArgumentException("must begin with http://, also for a broker with TLS;"
                    + " SOCKS and TLS to the proxy itself are not supported");
        }
        int port = parts.group(4) == null ? 80 : Integer.parseInt(parts.group(4));
        if (port < 1 || port > 65535) {
            throw new IllegalArgumentException("must have a port of 1 to 65535");
        }
        return new HttpProxy(
                parts.group(3).toLowerCase(Locale.ROOT), port, parts.group(2) == null ? "" : basic(parts.group(2)));
    }

    /** Leaves out the login. */
    @Override
    public String toString() {
        return host + ":" + port;
    }

    private static String basic(String userInfo) {
        String login;
        try {
            login = URLDecoder.decode(userInfo.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException quotesTheLogin) {
            throw new IllegalArgumentException("has a '%' in its login that begins no escape; write it as %25");
        }
        return "Basic "
                + Base64.getEncoder()
                        .encodeToString(
                                (userInfo.contains(":") ? login : login + ":").getBytes(StandardCharsets.UTF_8));
    }
}
