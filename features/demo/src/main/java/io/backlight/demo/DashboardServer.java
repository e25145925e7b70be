package io.backlight.demo;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Serves the dashboard's files on loopback, with a {@code site.js} that names the demo's broker. */
final class DashboardServer {
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "svg", "image/svg+xml");

    private DashboardServer() {}

    /** The files are read once, so no request can name any other. The server ends with the process. */
    static void start(int port, Path folder, String brokerUrl) throws IOException {
        Map<String, byte[]> files = new HashMap<>();
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                files.put("/" + folder.relativize(file), Files.readAllBytes(file));
            }
        }
        String site = "const SITE = { broker: '" + brokerUrl + "', root: 'backlight' };\n";
        files.put("/site.js", site.getBytes(StandardCharsets.UTF_8));
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", exchange -> serve(exchange, files));
        server.start();
    }

    private static void serve(HttpExchange exchange, Map<String, byte[]> files) throws IOException {
        try (exchange) {
            String asked = exchange.getRequestURI().getPath();
            String path = asked.equals("/") ? "/index.html" : asked;
            byte[] content = files.get(path);
            if (content == null) {
                exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
                return;
            }
            String extension = path.substring(path.lastIndexOf('.') + 1);
            exchange.getResponseHeaders()
                    .set("Content-Type", TYPES.getOrDefault(extension, "application/octet-stream"));
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            boolean headersOnly = exchange.getRequestMethod().equals("HEAD");
            exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, headersOnly ? -1 : content.length);
            if (!headersOnly) {
                exchange.getResponseBody().write(content);
            }
        }
    }
}
