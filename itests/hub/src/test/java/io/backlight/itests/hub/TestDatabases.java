package io.backlight.itests.hub;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.PostgreSql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The databases that {@code -Dhub.databases=sqlite,15,18} names. One server of each version serves a whole class. */
final class TestDatabases implements AutoCloseable {
    static final String KINDS = "io.backlight.itests.hub.TestDatabases#kinds";

    private final Map<String, PostgreSql> servers = new HashMap<>();

    static List<String> kinds() {
        return List.of(System.getProperty("hub.databases", "sqlite").split(",", -1));
    }

    PostgreSql server(String version) {
        return servers.computeIfAbsent(version, key -> new PostgreSql(Integer.parseInt(key)));
    }

    /** What {@code --db} takes. */
    String empty(String kind) {
        return kind.equals("sqlite")
                ? Sandbox.folder("database").resolve("a fleet?.db").toString()
                : server(kind).newDatabase();
    }

    @Override
    public void close() {
        servers.values().forEach(PostgreSql::close);
        servers.clear();
    }
}
