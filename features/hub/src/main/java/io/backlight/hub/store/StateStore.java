package io.backlight.hub.store;

import io.backlight.hub.db.Micros;
import io.backlight.hub.store.FleetUpdate.StateOrigin;
import io.backlight.hub.store.FleetUpdate.StateUpdate;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * Stores the latest state of each display, and its levels over time.
 *
 * <p>States reach the database out of order: sent again, or by way of another hub. So one with an earlier {@code time}
 * does not replace the stored one. But a gateway's clock can be set back, and then it is the newer. It is noted as
 * doubted, and the broker is asked for its retained state, which settles the matter. The state from before
 * the clock was set back may also come last, and raise no doubt; a later survey mends that.
 */
final class StateStore {
    /**
     * A retained state with an earlier time counts only if it is current or a doubt called for it, as a broker that was
     * restored from a backup holds old ones; and only if nothing was stored since the broker was asked.
     */
    private static final String REPLACE = """
            UPDATE display SET
                changed = CASE WHEN state = :state THEN changed ELSE :now END,
                state = :state, faults = :faults, state_time = :time, state_stored = :now, doubted_time = NULL
            WHERE gateway = :gateway AND name = :display AND (
                state_time IS NULL OR state_time <= :time
                OR ((:current = 1 OR (:retained = 1 AND doubted_time <= :time))
                    AND (state_stored < :heard OR state_stored > :future)))""";

    private static final String DOUBT = """
            UPDATE display SET doubted_time = :time
            WHERE gateway = :gateway AND name = :display AND state_time > :time""";

    private StateStore() {}

    static void store(Handle sql, List<StateUpdate> states, long nowMicros) {
        long futureMicros = nowMicros + Micros.of(PresenceStore.CLOCK_TOLERANCE);
        try (PreparedBatch replacements = sql.prepareBatch(REPLACE);
                PreparedBatch doubts = sql.prepareBatch(DOUBT)) {
            for (StateUpdate state : states) {
                replacements
                        .bind("gateway", state.gateway())
                        .bind("display", state.display())
                        .bind("state", state.json())
                        .bind("faults", state.faults())
                        .bind("time", state.timeMillis())
                        .bind("retained", state.origin() == StateOrigin.RETAINED ? 1 : 0)
                        .bind("current", state.origin() == StateOrigin.CURRENT ? 1 : 0)
                        .bind("future", futureMicros)
                        .bind("heard", state.heard())
                        .bind("now", nowMicros)
                        .add();
            }
            int[] replaced = replacements.execute();
            for (int i = 0; i < replaced.length; i++) {
                StateUpdate state = states.get(i);
                if (replaced[i] == 0 && state.origin() == StateOrigin.PUBLISHED) {
                    doubts.bind("gateway", state.gateway())
                            .bind("display", state.display())
                            .bind("time", state.timeMillis())
                            .add();
                }
            }
            doubts.execute();
            LevelStore.store(sql, states, replaced, futureMicros);
        }
    }
}
