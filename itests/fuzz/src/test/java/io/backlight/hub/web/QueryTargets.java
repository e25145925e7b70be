package io.backlight.hub.web;

import static io.backlight.itests.fuzz.Invariants.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.hub.db.Micros;
import io.backlight.hub.query.InvalidQueryException;
import io.backlight.hub.query.PageRequest;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public final class QueryTargets implements TargetSet {
    private static final Instant NOW = Instant.parse("2027-01-31T12:00:00Z");

    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of("hub-query", 8 * FuzzTarget.KIB, InvalidQueryException.class, QueryTargets::query)
                .accepting(
                        "since=15m&limit=20&online=true",
                        "since=2026-01-31T12:00:00 01:00&after=YS8x",
                        "since=2026-01-31")
                .refusing("limit=0", "limit=1&limit=2"));
    }

    private static void query(byte[] input) {
        Map<String, List<String>> values = new HashMap<>();
        for (String parameter : new String(input, UTF_8).split("&", -1)) {
            String[] parts = parameter.split("=", 2);
            values.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(parts[parts.length - 1]);
        }
        QueryParameters query = new QueryParameters(values, "since", "limit", "after", "online");
        query.flag("online");
        Micros.of(query.time("since", NOW));
        int limit = query.page().limit();
        require(limit >= 1 && limit <= PageRequest.MAX_LIMIT, "a page is bounded");
    }
}
