package io.backlight.itests.hub;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.hub.db.Database;
import io.backlight.hub.db.Micros;
import io.backlight.hub.query.DisplayQueries;
import io.backlight.hub.query.DisplayQueries.DisplayFilter;
import io.backlight.hub.query.PageRequest;
import io.backlight.hub.query.ResultPage;
import io.backlight.hub.store.FleetStore;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.FleetUpdate.EventUpdate;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.LevelSample;
import io.backlight.hub.store.FleetUpdate.ListedDisplay;
import io.backlight.hub.store.FleetUpdate.StateOrigin;
import io.backlight.hub.store.FleetUpdate.StateUpdate;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.support.json.Json;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;

/** A database on fake time, and updates as the hub would make them now. */
final class StoreFixture implements InstantSource, AutoCloseable {
    static final Instant START = Instant.parse("2026-01-31T12:00:00Z");
    static final PageRequest ALL = new PageRequest(1000, "");

    final Database database;
    final FleetStore store;
    private Instant now = START;

    StoreFixture(String location) {
        database = Sandbox.io(() -> Database.open(location));
        store = new FleetStore(database, this);
    }

    @Override
    public Instant instant() {
        return now;
    }

    void pass(Duration time) {
        now = now.plus(time);
    }

    /** Now, which then moves on a little. */
    long heard() {
        pass(Duration.ofMillis(1));
        return Micros.of(now);
    }

    int store(FleetUpdate... updates) {
        pass(Duration.ofMillis(1));
        return store.store(List.of(updates)).size();
    }

    EventUpdate event(String gateway, String journal, long seq) {
        String json = SyntheticFleet.event(gateway, journal, seq);
        JsonNode event = Jsons.strict(json);
        return new EventUpdate(
                gateway,
                journal,
                seq,
                event.path("display").asText(),
                event.path("type").asText(),
                "major",
                json,
                heard());
    }

    /** Of {@code gw/<display>}, stamped by a gateway's clock that is so many seconds past the start. */
    StateUpdate state(String display, int brightness, boolean faulty, long seconds, StateOrigin origin) {
        Instant time = START.plusSeconds(seconds);
        return new StateUpdate(
                "gw",
                display,
                SyntheticFleet.state(brightness, faulty, time),
                time.toEpochMilli(),
                faulty ? "channel-failed" : "",
                new LevelSample(Micros.of(time), true, brightness, faulty ? "[\"channel-failed\"]" : "[]", "[]"),
                origin,
                heard());
    }

    InfoUpdate info(String... displays) {
        List<ListedDisplay> listed = Stream.of(displays)
                .map(name -> new ListedDisplay(name, "{}", "Indoor ISL97673"))
                .toList();
        return new InfoUpdate("gw", "{}", listed, null, heard());
    }

    JsonNode displays(String search) {
        return items(new DisplayQueries(database).displays(new DisplayFilter(search, "", null, Instant.EPOCH), ALL));
    }

    static JsonNode items(ResultPage page) {
        return Jsons.strict(new String(Json.write(page.items()), StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        database.close();
    }
}
