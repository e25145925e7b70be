package io.backlight.mqtt.connection.internal.config;

import io.backlight.api.Text;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a broker is.
 *
 * @param host an IPv6 address keeps its brackets
 * @param path for WebSockets; otherwise empty
 */
public record BrokerUrl(Scheme scheme, String host, int port, String path) {
    private static final Pattern FORM =
            Pattern.compile("([a-zA-Z]+)://(\\[[\\w:.%]+]|[\\w.-]+)(?::(\\d{1,5}))?(/[!-~]*)?");

    /** A comma with neither a space nor a scheme after it may be part of a WebSocket's path. */
    private static final Pattern SEPARATOR = Pattern.compile("(?<!\\s)\\s*+,(?:\\s+|(?=[a-zA-Z]+://))");

    public enum Scheme {
        MQTT(1883),
        MQTTS(8883),
        WS(80),
        WSS(443);

        private final int usualPort;

        Scheme(int usualPort) {
            this.usualPort = usualPort;
        }
    }

    /** One or more, as {@link #parse} reads them. */
    public static List<BrokerUrl> parseList(String text) {
        List<BrokerUrl> urls =
                SEPARATOR.splitAsStream(text).map(BrokerUrl::parse).toList();
        if (urls.isEmpty()) {
            throw malformed(text);
        }
        if (Set.copyOf(urls).size() < urls.size()) {
            throw new IllegalArgumentException("names a server twice; give each once");
        }
        return urls;
    }

    /** Throws {@link IllegalArgumentException} with a message that never shows a password in the text. */
    public static BrokerUrl parse(String text) {
        if (text.contains("@")) {
            throw new IllegalArgumentException("holds a login; give that under 'username' and 'password'");
        }
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw malformed(text);
        }
        Scheme scheme = switch (parts.group(1).toLowerCase(Locale.ROOT)) {
            case "tcp", "mqtt" -> Scheme.MQTT;
            case "ssl", "mqtts" -> Scheme.MQTTS;
            case "ws" -> Scheme.WS;
            case "wss" -> Scheme.WSS;
            default -> throw malformed(text);
        };
        int port = parts.group(3) == null ? scheme.usualPort : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 65535) {
            throw new IllegalArgumentException("has the port " + port + "; it must be 1 to 65535");
        }
        String host = parts.group(2).toLowerCase(Locale.ROOT);
        if (host.contains("_") && (scheme == Scheme.MQTTS || scheme == Scheme.WSS)) {
            throw new IllegalArgumentException("has an underscore in the host name " + Text.quote(host)
                    + ", which Java's TLS matches to no certificate; give the broker a name of letters, digits,"
                    + " '-' and '.', or use an IP address that its certificate holds");
        }
        String path = parts.group(4);
        if (scheme == Scheme.WS || scheme == Scheme.WSS) {
            return new BrokerUrl(scheme, host, port, path == null ? "/mqtt" : path);
        }
        if (path != null && !path.equals("/")) {
            throw new IllegalArgumentException("has a path, which only ws:// and wss:// take; end it after the port");
        }
        return new BrokerUrl(scheme, host, port, "");
    }

    public boolean tls() {
        return scheme == Scheme.MQTTS || scheme == Scheme.WSS;
    }

    public boolean webSocket() {
        return !path.isEmpty();
    }

    /** Leaves out a query, which may hold a token. */
    @Override
    public String toString() {
        return Text.keyword(scheme) + "://" + host + ":" + port + withoutQuery(path);
    }

    private static String withoutQuery(String text) {
        return text.replaceFirst("(?s)\\?.*", "");
    }

    private static IllegalArgumentException malformed(String text) {
        return new IllegalArgumentException("is " + Text.quote(withoutQuery(text))
                + "; it must be like tcp://host:1883, with the scheme tcp, mqtt, ssl, mqtts, ws or wss, or a list of such"
                + " with commas between");
    }
}
