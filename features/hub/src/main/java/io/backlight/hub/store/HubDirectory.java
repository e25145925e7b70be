package io.backlight.hub.store;

import io.backlight.hub.db.Database;
import io.backlight.hub.db.Micros;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;

/** The hubs that use this database, by the client ids of their sessions, and when each last had its broker. */
public final class HubDirectory {
    /** A hub that has not signed for this long is taken to be gone. */
    public static final Duration ABSENCE = Duration.ofSeconds(10);

    private static final Duration CLAIM = Duration.ofSeconds(60);

    private final Database database;
    private final InstantSource clock;

    public HubDirectory(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    public void sign(String clientId) {
        database.write(sql -> sql.execute("""
                INSERT INTO hub (client_id, seen) VALUES (?, ?)
                ON CONFLICT (client_id) DO UPDATE SET seen = excluded.seen, claimed = 0""", clientId, now()));
    }

    /** Those whose client ids begin so, and that are gone. */
    public List<String> absent(String prefix) {
        return database.read(sql -> sql.select("SELECT client_id FROM hub WHERE seen < ?", now() - Micros.of(ABSENCE))
                .mapTo(String.class)
                .filter(id -> id.startsWith(prefix))
                .list());
    }

    /** Whether the hub is still gone, and no other has lately set about emptying its session. */
    public boolean claim(String clientId) {
        long now = now();
        return database.write(sql -> sql.execute(
                        "UPDATE hub SET claimed = ? WHERE client_id = ? AND seen < ? AND claimed < ?",
                        now,
                        clientId,
                        now - Micros.of(ABSENCE),
                        now - Micros.of(CLAIM)))
                > 0;
    }

    /** Strikes off a hub whose session was emptied, unless it is back. */
    public void remove(String clientId) {
        database.write(sql -> sql.execute("DELETE FROM hub WHERE client_id = ? AND claimed > 0", clientId));
    }

    private long now() {
        return Micros.of(clock.instant());
    }
}
