package io.backlight.hub.store;

import io.backlight.hub.db.Micros;
import io.backlight.hub.store.FleetUpdate.AvailabilityUpdate;
import io.backlight.hub.store.FleetUpdate.DisplaysAccountedFor;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.ListedDisplay;
import io.backlight.hub.store.FleetUpdate.StatusUpdate;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * Stores status, info and availability. These carry no time, so what was heard last stands. A stored time that lies in
 * the future comes from a clock that has since been set back, and gives way.
 */
final class PresenceStore {
    static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(1);

    private static final String STATUS = """
            UPDATE gateway SET
                changed = CASE WHEN status = :status THEN changed ELSE :now END, status = :status, status_heard = :heard
            WHERE name = :gateway AND (status_heard <= :heard OR status_heard > :future)""";

    private static final String INFO = """
            UPDATE gateway SET
                changed = CASE WHEN info = :info THEN changed ELSE :now END,
                info = :info, display_count = :count, info_heard = :heard
            WHERE name = :gateway AND (info_heard <= :heard OR info_heard > :future)""";

    private static final String LIST = """
            INSERT INTO display (gateway, name, search_name, listed, info, search_info, info_heard, changed)
            VALUES (:gateway, :display, :searchName, 1, :info, :searchInfo, :heard, :now)
            ON CONFLICT (gateway, name) DO UPDATE SET
                changed = CASE WHEN display.listed = 1 AND display.info = excluded.info
                    THEN display.changed ELSE excluded.changed END,
                listed = 1, info = excluded.info, search_info = excluded.search_info, info_heard = excluded.info_heard""";

    private static final String UNLIST = """
            UPDATE display SET listed = 0, changed = :now
            WHERE gateway = :gateway AND listed = 1
                AND info_heard <> (SELECT info_heard FROM gateway WHERE name = :gateway)""";

    private static final String AVAILABILITY = """
            UPDATE display SET
                changed = CASE WHEN availability = :availability THEN changed ELSE :now END,
                availability = :availability, availability_heard = :heard
            WHERE gateway = :gateway AND name = :display
                AND (availability_heard <= :heard OR availability_heard > :future)""";

    private static final String CLEAR_THE_REST = """
            UPDATE display SET availability = 'cleared', changed = :now
            WHERE gateway = :gateway AND listed = 0 AND availability <> 'cleared'
                AND availability_heard < :heard AND state_stored < :heard""";

    private final Handle sql;
    private final long nowMicros;
    private final long futureMicros;

    PresenceStore(Handle sql, long nowMicros) {
        this.sql = sql;
        this.nowMicros = nowMicros;
        futureMicros = nowMicros + Micros.of(CLOCK_TOLERANCE);
    }

    static String searchName(String gateway, String display) {
        return (gateway + "/" + display).toLowerCase(Locale.ROOT);
    }

    void statuses(List<StatusUpdate> updates) {
        try (PreparedBatch batch = sql.prepareBatch(STATUS)) {
            for (StatusUpdate update : updates) {
                row(batch, update, update.heard())
                        .bind("status", update.status())
                        .add();
            }
            batch.execute();
        }
    }

    void infos(List<InfoUpdate> updates) {
        try (PreparedBatch gateways = sql.prepareBatch(INFO);
                PreparedBatch listed = sql.prepareBatch(LIST);
                PreparedBatch unlisted = sql.prepareBatch(UNLIST)) {
            for (InfoUpdate update : updates) {
                row(gateways, update, update.heard())
                        .bind("info", update.json())
                        .bind("count", update.unnamedCount())
                        .add();
            }
            int[] taken = gateways.execute();
            for (int i = 0; i < taken.length; i++) {
                InfoUpdate update = updates.get(i);
                if (taken[i] == 0) {
                    continue;
                }
                for (ListedDisplay display : update.displays()) {
                    row(listed, update, update.heard())
                            .bind("display", display.name())
                            .bind("searchName", searchName(update.gateway(), display.name()))
                            .bind("info", display.json())
                            .bind("searchInfo", display.keywords().toLowerCase(Locale.ROOT))
                            .add();
                }
                row(unlisted, update, update.heard()).add();
            }
            listed.execute();
            unlisted.execute();
        }
    }

    void availabilities(List<AvailabilityUpdate> updates) {
        try (PreparedBatch batch = sql.prepareBatch(AVAILABILITY)) {
            for (AvailabilityUpdate update : updates) {
                row(batch, update, update.heard())
                        .bind("display", update.display())
                        .bind("availability", update.availability())
                        .add();
            }
            batch.execute();
        }
    }

    void clearTheRest(List<DisplaysAccountedFor> updates) {
        try (PreparedBatch batch = sql.prepareBatch(CLEAR_THE_REST)) {
            updates.forEach(update -> row(batch, update, update.heard()).add());
            batch.execute();
        }
    }

    private PreparedBatch row(PreparedBatch batch, FleetUpdate update, long heard) {
        return batch.bind("gateway", update.gateway())
                .bind("heard", heard)
                .bind("now", nowMicros)
                .bind("future", futureMicros);
    }
}
