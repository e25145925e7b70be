package io.backlight.hub.store;

import io.backlight.hub.db.Database;
import io.backlight.hub.db.Micros;
import io.backlight.hub.store.FleetUpdate.AvailabilityUpdate;
import io.backlight.hub.store.FleetUpdate.DisplaysAccountedFor;
import io.backlight.hub.store.FleetUpdate.EventUpdate;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.StateUpdate;
import io.backlight.hub.store.FleetUpdate.StatusUpdate;
import java.time.InstantSource;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Stores batches of updates, each whole or not at all. Thread-safe. */
public final class FleetStore {
    /** The idle update locks the row, so that only one hub at a time writes to a gateway's displays. */
    private static final String LOCK_GATEWAY = """
            INSERT INTO gateway (name, changed) VALUES (?, ?)
            ON CONFLICT (name) DO UPDATE SET changed = gateway.changed""";

    private static final String ADD_DISPLAY =
            "INSERT INTO display (gateway, name, search_name, changed) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING";

    private final Database database;
    private final InstantSource clock;

    public FleetStore(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    /** Gives the events that were not there before. */
    public List<EventUpdate> store(List<FleetUpdate> updates) {
        return database.write(sql -> {
            List<EventUpdate> added = EventStore.store(sql, only(EventUpdate.class, updates));
            long now = Micros.of(clock.instant());
            lockGateways(sql, updates, now);
            addDisplays(sql, updates, now);
            PresenceStore presence = new PresenceStore(sql, now);
            presence.statuses(only(StatusUpdate.class, updates));
            presence.infos(only(InfoUpdate.class, updates));
            presence.availabilities(only(AvailabilityUpdate.class, updates));
            StateStore.store(sql, only(StateUpdate.class, updates), now);
            presence.clearTheRest(only(DisplaysAccountedFor.class, updates));
            return added;
        });
    }

    /** The gateways that the broker knew when it was last asked. */
    public List<String> rememberedGateways() {
        return database.read(sql -> sql.createQuery("SELECT name FROM gateway WHERE status <> 'forgotten'")
                .mapTo(String.class)
                .list());
    }

    /**
     * Gateway and name of the displays that may have been deleted unheard: since that time an info has come that omits
     * them, and their availability has not.
     */
    public List<List<String>> unaccountedDisplays(long sinceMicros) {
        return database.read(sql -> sql.createQuery("""
                        SELECT d.gateway, d.name FROM display d JOIN gateway g ON g.name = d.gateway
                        WHERE d.listed = 0 AND d.availability <> 'cleared' AND d.availability_heard < :since
                            AND g.info_heard >= :since AND (g.status = 'online' OR g.display_count IS NULL)""")
                .bind("since", sinceMicros)
                .map((row, context) -> List.of(row.getString(1), row.getString(2)))
                .list());
    }

    /** Some of the doubts about states that were stored before that time. */
    public List<Doubt> doubts(long storedBeforeMicros) {
        return database.read(sql -> sql.createQuery("""
                        SELECT gateway, name, doubted_time FROM display
                        WHERE doubted_time IS NOT NULL AND (state_stored < :before OR state_stored > :now) LIMIT 1000""")
                .bind("before", storedBeforeMicros)
                .bind("now", Micros.of(clock.instant()))
                .map((row, context) -> new Doubt(row.getString(1), row.getString(2), row.getLong(3)))
                .list());
    }

    /** Gives up doubts that the broker's retained states did not bear out. */
    public void dropDoubts(List<Doubt> doubts) {
        for (Doubt doubt : doubts) {
            database.write(sql -> sql.execute(
                    "UPDATE display SET doubted_time = NULL WHERE gateway = ? AND name = ? AND doubted_time = ?",
                    doubt.gateway(),
                    doubt.display(),
                    doubt.timeMillis()));
        }
    }

    /** A state with this time came after a stored one with a later time. */
    public record Doubt(String gateway, String display, long timeMillis) {}

    private static void lockGateways(Handle sql, List<FleetUpdate> updates, long now) {
        try (PreparedBatch batch = sql.prepareBatch(LOCK_GATEWAY)) {
            updates.stream()
                    .filter(update -> !(update instanceof EventUpdate))
                    .map(FleetUpdate::gateway)
                    .distinct()
                    .sorted()
                    .forEach(gateway -> batch.bind(0, gateway).bind(1, now).add());
            batch.execute();
        }
    }

    private static void addDisplays(Handle sql, List<FleetUpdate> updates, long now) {
        Set<List<String>> displays = new LinkedHashSet<>();
        for (FleetUpdate update : updates) {
            if (update instanceof StateUpdate state) {
                displays.add(List.of(state.gateway(), state.display()));
            } else if (update instanceof AvailabilityUpdate availability) {
                displays.add(List.of(availability.gateway(), availability.display()));
            }
        }
        try (PreparedBatch batch = sql.prepareBatch(ADD_DISPLAY)) {
            for (List<String> key : displays) {
                batch.bind(0, key.get(0))
                        .bind(1, key.get(1))
                        .bind(2, PresenceStore.searchName(key.get(0), key.get(1)))
                        .bind(3, now)
                        .add();
            }
            batch.execute();
        }
    }

    private static <T> List<T> only(Class<T> kind, List<FleetUpdate> updates) {
        return updates.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
