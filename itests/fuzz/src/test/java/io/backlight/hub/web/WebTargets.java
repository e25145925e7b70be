package io.backlight.hub.web;

import static io.backlight.itests.fuzz.Invariants.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.hub.db.Micros;
import io.backlight.hub.query.InvalidQueryException;
import io.backlight.hub.query.PageRequest;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public final class WebTargets implements TargetSet {
    private static final Instant NOW = Instant.parse("2027-01-31T12:00:00Z");

    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(
                FuzzTarget.of("hub-query", 8 * FuzzTarget.KIB, InvalidQueryException.class, WebTargets::query)
                        .accepting(
                                "since=15m&limit=20&online=true",
                                "since=2026-01-31T12:00:00 01:00&after=YS8x",
                                "since=2026-01-31")
                        .refusing("limit=0", "limit=1&limit=2"),
                FuzzTarget.of("hub-logins", 64 * FuzzTarget.KIB, IOException.class, input -> {
                            LoginFile logins = LoginFile.read(Files.write(folder.resolve("logins"), input));
                            require(
                                    !logins.admits("Basic ") && !logins.admits("Basic Og=="),
                                    "no file admits an empty login");
                            logins.admits("Basic " + new String(input, UTF_8));
                        })
                        .accepting("\uFEFF# users\r\nuser:password\n")
                        .refusing("user:short"),
                FuzzTarget.of(
                                "hub-export",
                                16 * FuzzTarget.KIB,
                                JsonException.class,
                                input -> require(
                                        !EventCsv.line(Json.parseObject(input)).startsWith("="),
                                        "a line starts with no formula"))
                        .accepting("{`received`:`=1`,`detail`:`a;\\t +1`,`seq`:1,`later`:[null]}")
                        .refusing("[]"));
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
