package io.backlight.mqtt.connection.internal.transport;

import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.config.HttpProxy;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks an HTTP proxy for a tunnel to a broker. Of its answer only the status code is shown: the rest may echo the login. */
final class ProxyTunnel {
    private static final int MAX_HEADER_BYTES = 65536;
    private static final Pattern STATUS = Pattern.compile("HTTP/1\\.\\d +(\\d{3})\\b");

    private ProxyTunnel() {}

    /** When this returns, the socket leads to the broker. The proxy looks the broker's name up. */
    static void open(Socket toProxy, HttpProxy proxy, BrokerUrl url) throws LinkException {
        String target = url.host() + ":" + url.port();
        String request = "CONNECT " + target + " HTTP/1.1\r\nHost: " + target + "\r\n"
                + (proxy.authorization().isEmpty() ? "" : "Proxy-Authorization: " + proxy.authorization() + "\r\n")
                + "\r\n";
        int status;
        try {
            toProxy.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
            do {
                Matcher line = STATUS.matcher(header(toProxy.getInputStream()));
                status = line.lookingAt() ? Integer.parseInt(line.group(1)) : 0;
            } while (status / 100 == 1);
        } catch (IOException hungUp) {
            status = 0;
        }
        if (status / 100 != 2) {
            throw new LinkException("the proxy " + proxy + " " + refusal(status, proxy, url));
        }
    }

    /** Reads no byte past the empty line, as those are the broker's. Empty if there is no whole header. */
    private static String header(InputStream in) throws IOException {
        StringBuilder header = new StringBuilder();
        for (int count = 0; count < MAX_HEADER_BYTES; count++) {
            int next = in.read();
            if (next < 0) {
                break;
            }
            if (next == '\n' && !header.isEmpty() && header.charAt(header.length() - 1) == '\n') {
                return header.toString();
            }
            if (next != '\r') {
                header.append((char) next);
            }
        }
        return "";
    }

    private static String refusal(int status, HttpProxy proxy, BrokerUrl url) {
        String code = " (HTTP " + status + "); ";
        return switch (status) {
            case 0 -> "gave no HTTP answer; check that 'proxy' names an HTTP proxy";
            case 401, 407 ->
                proxy.authorization().isEmpty()
                        ? "wants a login" + code + "give 'proxy' as http://user:password@host:port"
                        : "refused the login" + code + "check it, and that the proxy takes Basic authentication";
            case 500, 502, 503, 504 ->
                "cannot reach the broker" + code + "check the url, and that the broker runs and listens there";
            default ->
                "refused the tunnel" + code + "have it allow CONNECT to " + url.host() + " on port " + url.port();
        };
    }
}
