package io.backlight.hub.web;

import io.backlight.support.json.Json;
import io.javalin.http.Handler;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The page's files, read once. Each gets a route of its own, so no request's path ever reaches the disk. */
public final class DashboardFiles {
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml");

    private final Map<String, Handler> handlers = new HashMap<>();

    /**
     * Reads the folder, and puts this hub's settings in place of its site.js.
     *
     * @param websocketUrl where the page sends commands; it asks if this is empty
     */
    public DashboardFiles(Path folder, String websocketUrl, String root) throws IOException {
        if (!Files.isRegularFile(folder.resolve("index.html"))) {
            throw new IOException("the dashboard is not in " + folder + "; unpack the whole archive");
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                add("/" + folder.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
            }
        }
        handlers.put("/", handlers.get("/index.html"));
        byte[] site = Json.write(new TreeMap<>(Map.of("broker", websocketUrl, "root", root, "hub", true)));
        add(
                "/site.js",
                ("const SITE = " + new String(site, StandardCharsets.UTF_8) + ";\n").getBytes(StandardCharsets.UTF_8));
    }

    Map<String, Handler> handlers() {
        return handlers;
    }

    private void add(String path, byte[] content) {
        String type = TYPES.get(path.substring(path.lastIndexOf('.') + 1));
        if (type != null) {
            handlers.put(path, request -> request.contentType(type).result(content));
        }
    }
}
