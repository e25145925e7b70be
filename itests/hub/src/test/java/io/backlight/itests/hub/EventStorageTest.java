package io.backlight.itests.hub;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.hub.StoreFixture.ALL;
import static io.backlight.itests.hub.StoreFixture.items;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.hub.db.Database;
import io.backlight.hub.query.EventQueries;
import io.backlight.hub.query.EventQueries.EventFilter;
import io.backlight.hub.query.FleetTotals;
import io.backlight.hub.query.PageRequest;
import io.backlight.hub.query.ResultPage;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.GapTracker;
import io.backlight.hub.store.RetentionPolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource(TestDatabases.KINDS)
class EventStorageTest {
    private static final EventFilter ANY = new EventFilter("", "", "", Instant.EPOCH);

    @AutoClose
    private static final TestDatabases DATABASES = new TestDatabases();

    private final String location;

    @AutoClose
    private final StoreFixture hub;

    private final EventQueries events;

    EventStorageTest(String kind) {
        location = DATABASES.empty(kind);
        hub = new StoreFixture(location);
        events = new EventQueries(hub.database);
    }

    @Test
    void writersThatMeetWithTheSameEventsInAnyOrderStoreEachOnce() {
        List<FleetUpdate> one = new ArrayList<>();
        LongStream.rangeClosed(1, 200).forEach(seq -> {
            one.add(hub.event("gw" + seq % 7, "a", seq));
            one.add(new FleetUpdate.StatusUpdate("gw" + seq % 7, "online", hub.heard()));
        });
        List<FleetUpdate> other = new ArrayList<>(one);
        Collections.shuffle(other, new Random(1));
        var elsewhere =
                CompletableFuture.supplyAsync(() -> hub.store.store(other).size());

        assertThat(hub.store.store(one).size() + elsewhere.join()).isEqualTo(200);
        assertThat(hub.store(hub.event("gw1", "b", 1), hub.event("gw1", "b", 1), hub.event("gw1", "a", 1)))
                .isEqualTo(1);
        assertThat(events.events(ANY, ALL).items()).hasSize(201);
    }

    @Test
    void pagesComeNewestFirstAndNewEventsDoNotShiftThem() {
        store("gw", "a", 1, 2, 3, 4, 5);
        ResultPage first = events.events(ANY, new PageRequest(3, ""));
        store("gw", "a", 6);
        ResultPage second = events.events(ANY, new PageRequest(2, first.next()));

        assertMatches(items(first), "[{'seq':5,'received':'2026-01-31T12:00:00.009Z'},{'seq':4},{'seq':3}]");
        assertMatches(items(second), "[{'seq':2},{'seq':1}]");
        assertThat(second.next()).isNull();
        assertThatThrownBy(() -> events.events(ANY, new PageRequest(3, "1 OR 1")))
                .hasMessageContaining("'next'");
    }

    @Test
    void filtersCombineAndTheirValuesStayText() {
        store("gw", "a", 1, 2, 97);
        hub.pass(Duration.ofHours(1));
        Instant later = hub.instant();
        store("other", "a", 1, 97);

        assertMatches(found("gw", "kiosk", "", Instant.EPOCH), "[{'seq':97},{'seq':1}]");
        assertMatches(found("", "kiosk", "overcurrent", Instant.EPOCH), "[{'gateway':'other'},{'gateway':'gw'}]");
        assertMatches(found("", "", "overcurrent", later), "[{'gateway':'other'}]");
        assertThat(found("' OR ''='", "", "", Instant.EPOCH)).isEmpty();
    }

    @Test
    void aGapIsShownShrinksAndCloses() {
        store("gw", "a", 1, 2, 6);
        assertMatches(gaps(), "[{'gateway':'gw','from':3,'to':5,'missing':3}]");
        store("gw", "a", 4);
        assertMatches(gaps(), "[{'from':3,'to':3},{'from':5,'to':5}]");
        assertThat(FleetTotals.of(hub.database).missingEvents()).isEqualTo(2);
        store("gw", "a", 5, 3);
        assertThat(gaps()).isEmpty();
    }

    @Test
    void theCountRunsOnFromOneJournalToTheNext() {
        store("joined-late", "a", 41, 42);
        store("restarted", "a", 1, 2);
        store("restarted", "b", 3);
        store("restored", "a", 1, 2, 3, 4);
        store("restored", "b", 3);
        assertThat(gaps()).isEmpty();

        store("restarted", "c", 6);
        assertMatches(gaps(), "[{'gateway':'restarted','journal':'c','from':4,'to':5}]");
        assertThat(events.gaps("restarted", ALL).items()).hasSize(1);
        assertThat(events.gaps("restored", ALL).items()).isEmpty();
    }

    @Test
    void anEarlierCountHidesNoGap() {
        store("gw", "old", 1, 2, 3, 4, 5, 6);
        hub.pass(Duration.ofDays(1));
        store("gw", "wiped", 1, 3);
        store("gw", "next", 6);
        assertMatches(gaps(), "[{'journal':'next','from':4,'to':5},{'journal':'wiped','from':2,'to':2}]");
    }

    @Test
    void oldEventsGoAndLeaveNoGapBehind() {
        hub.store(LongStream.rangeClosed(1, 2500)
                .mapToObj(seq -> hub.event("gw", "a", seq))
                .toArray(FleetUpdate[]::new));
        hub.pass(Duration.ofDays(3));
        store("gw", "a", 2501);
        new RetentionPolicy(Duration.ofDays(2), Duration.ofDays(9), Duration.ofDays(9))
                .apply(hub.database, hub.instant());
        assertMatches(found("", "", "", Instant.EPOCH), "[{'seq':2501}]");
        assertThat(gaps()).isEmpty();
    }

    @Test
    void aDatabaseOpensAgainWholeUnlessALaterReleaseHasMigratedIt() {
        store("gw", "a", 1);
        String id = hub.database.id();
        hub.close();
        try (StoreFixture again = new StoreFixture(location)) {
            assertThat(again.database.id()).isEqualTo(id);
            assertThat(again.store(again.event("gw", "a", 1))).isZero();
            again.database.write(sql -> sql.execute("""
                    INSERT INTO flyway_schema_history
                        (installed_rank, version, description, type, script, checksum, installed_by, execution_time, success)
                    VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', 1, 'hub', 1, TRUE)"""));
        }
        assertThatThrownBy(() -> Database.open(location))
                .hasMessageContaining("its schema is not one that this release knows")
                .hasMessageNotContaining("password");
    }

    private void store(String gateway, String journal, long... seqs) {
        LongStream.of(seqs).forEach(seq -> hub.store(hub.event(gateway, journal, seq)));
    }

    private JsonNode found(String gateway, String display, String type, Instant since) {
        return items(events.events(new EventFilter(gateway, display, type, since), ALL));
    }

    private JsonNode gaps() {
        hub.pass(Duration.ofSeconds(2));
        new GapTracker(hub.database, hub).examine();
        return items(events.gaps("", ALL));
    }
}
