package io.backlight.hub.store;

import io.backlight.hub.store.FleetUpdate.LevelSample;
import io.backlight.hub.store.FleetUpdate.StateUpdate;
import java.util.List;
import java.util.Objects;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * Stores levels over time, so that a display's history ends on the state that stands. Where a gateway's clock would put
 * that level before another, it goes where the hub heard it. Levels in the future are from a hub's clock that has since
 * been set back, and do not count.
 */
final class LevelStore {
    private static final String INSERT = """
            INSERT INTO level (gateway, display, state_time, digest, lit, brightness, faults, failed_channels, at)
            VALUES (:gateway, :display, :time, :digest, :lit, :brightness, :faults, :failedChannels,
            """;

    private static final String IN_ITS_PLACE = INSERT + ":at) ON CONFLICT DO NOTHING";

    private static final String AT_THE_END = INSERT + """
            COALESCE((SELECT CASE WHEN l.at < :heard THEN :heard ELSE l.at + 1 END FROM level l
                WHERE l.gateway = :gateway AND l.display = :display AND l.at > :at AND l.at <= :future
                ORDER BY l.at DESC LIMIT 1), :at))
            ON CONFLICT (gateway, display, state_time, digest) DO UPDATE SET at = excluded.at
            WHERE EXISTS (SELECT 1 FROM level l
                WHERE l.gateway = :gateway AND l.display = :display AND l.at > level.at AND l.at <= :future)""";

    private LevelStore() {}

    /** For each state, {@code taken} is 0 unless it replaced the stored one. */
    static void store(Handle sql, List<StateUpdate> states, int[] taken, long futureMicros) {
        try (PreparedBatch standing = sql.prepareBatch(AT_THE_END);
                PreparedBatch late = sql.prepareBatch(IN_ITS_PLACE)) {
            for (int i = 0; i < taken.length; i++) {
                StateUpdate state = states.get(i);
                if (taken[i] == 0) {
                    row(late, state).add();
                } else {
                    row(standing, state)
                            .bind("heard", state.heard())
                            .bind("future", futureMicros)
                            .add();
                }
            }
            standing.execute();
            late.execute();
        }
    }

    private static PreparedBatch row(PreparedBatch batch, StateUpdate state) {
        LevelSample level = state.level();
        return batch.bind("gateway", state.gateway())
                .bind("display", state.display())
                .bind("time", state.timeMillis())
                .bind(
                        "digest",
                        Objects.hash(level.lit(), level.brightness(), level.faultsJson(), level.failedChannelsJson()))
                .bind("lit", level.lit() ? 1 : 0)
                .bind("brightness", level.brightness())
                .bind("faults", level.faultsJson())
                .bind("failedChannels", level.failedChannelsJson())
                .bind("at", level.atMicros());
    }
}
