package io.backlight.itests.hub;

import static io.backlight.hub.store.FleetUpdate.StateOrigin.CURRENT;
import static io.backlight.hub.store.FleetUpdate.StateOrigin.PUBLISHED;
import static io.backlight.hub.store.FleetUpdate.StateOrigin.RETAINED;
import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.hub.StoreFixture.ALL;
import static io.backlight.itests.hub.StoreFixture.START;
import static io.backlight.itests.hub.StoreFixture.items;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.hub.query.DisplayQueries;
import io.backlight.hub.query.DisplayQueries.DisplayFilter;
import io.backlight.hub.query.FleetTotals;
import io.backlight.hub.query.PageRequest;
import io.backlight.hub.query.ResultPage;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.FleetUpdate.AvailabilityUpdate;
import io.backlight.hub.store.FleetUpdate.DisplaysAccountedFor;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.StatusUpdate;
import io.backlight.hub.store.HubDirectory;
import io.backlight.hub.store.RetentionPolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource(TestDatabases.KINDS)
class DisplayStorageTest {
    @AutoClose
    private static final TestDatabases DATABASES = new TestDatabases();

    @AutoClose
    private final StoreFixture hub;

    private final DisplayQueries queries;

    DisplayStorageTest(String kind) {
        hub = new StoreFixture(DATABASES.empty(kind));
        queries = new DisplayQueries(hub.database);
    }

    @Test
    void anOlderStateReplacesNoNewerOneButTakesItsPlaceInTheHistory() {
        hub.store(hub.state("lobby", 30, true, 30, PUBLISHED), hub.state("lobby", 10, false, 10, PUBLISHED));
        hub.store(hub.state("lobby", 20, false, 20, PUBLISHED), hub.state("lobby", 10, false, 10, PUBLISHED));

        assertMatches(hub.displays(""), "[{'display':'lobby','faulty':true,'state':{'brightness':30}}]");
        assertMatches(
                items(queries.history("gw", "lobby", START.plusSeconds(15), ALL)),
                "[{'time':'2026-01-31T12:00:20.000Z','brightness':20},{'brightness':30,'faults':['channel-failed']}]");
        assertThat(queries.history("gw", "lobby", Instant.EPOCH, ALL).items()).hasSize(3);
        assertThat(queries.levelBefore("gw", "lobby", START.plusSeconds(15)).get(0))
                .containsEntry("brightness", 10.0);
    }

    @Test
    void aStateFromAClockThatWasSetBackCountsOnceTheBrokerConfirmsIt() {
        hub.store(hub.state("lobby", 30, false, 1000, PUBLISHED));
        hub.store(hub.state("lobby", 5, false, 5, RETAINED));
        assertMatches(hub.displays(""), "[{'state':{'brightness':30}}]");
        assertThat(hub.store.doubts(hub.heard()))
                .as("a broker restored from a backup")
                .isEmpty();

        FleetUpdate askedTooEarly = hub.state("lobby", 30, false, 1000, RETAINED);
        hub.store(hub.state("lobby", 40, false, 1001, PUBLISHED));
        hub.store(hub.state("lobby", 10, true, 10, PUBLISHED));
        hub.store(askedTooEarly);
        assertMatches(hub.displays(""), "[{'state':{'brightness':40}}]");
        assertThat(hub.store.doubts(hub.heard())).hasSize(1);

        hub.store(hub.state("lobby", 10, true, 10, RETAINED));
        assertMatches(hub.displays(""), "[{'faulty':true,'state':{'brightness':10}}]");
        assertThat(hub.store.doubts(hub.heard())).isEmpty();
    }

    @Test
    void aStateFromBeforeAClockWasSetBackThatComesLastGivesWayAtTheNextSurvey() {
        hub.store(hub.state("lobby", 10, true, 10, PUBLISHED));
        hub.store(hub.state("lobby", 40, false, 1001, PUBLISHED));
        hub.store(hub.state("lobby", 10, true, 10, CURRENT));
        assertMatches(hub.displays(""), "[{'faulty':true,'state':{'brightness':10}}]");
    }

    @Test
    void theHistoryEndsOnTheStateThatStandsAfterAClockWasSetBack() {
        hub.pass(Duration.ofSeconds(1010));
        hub.store(hub.state("lobby", 70, false, 999, PUBLISHED), hub.state("lobby", 80, false, 1000, PUBLISHED));
        hub.store(hub.state("lobby", 20, true, 10, PUBLISHED));
        hub.store(hub.state("lobby", 20, true, 10, RETAINED));
        assertMatches(
                history(),
                "[{'brightness':70,'time':'2026-01-31T12:16:39.000Z'},"
                        + "{'brightness':80,'time':'2026-01-31T12:16:40.000Z'},{'brightness':20}]");

        hub.store(hub.state("lobby", 30, true, 11, PUBLISHED), hub.state("lobby", 40, true, 12, PUBLISHED));
        JsonNode levels = history();
        assertThat(levels).map(level -> level.path("brightness").asInt()).containsExactly(70, 80, 20, 30, 40);
        hub.pass(Duration.ofMinutes(10));
        hub.store(hub.state("lobby", 40, true, 12, CURRENT));
        assertThat(history()).as("a survey moves nothing that is in its place").isEqualTo(levels);
    }

    @Test
    void aSurveyUndoesNothingThatAHubWithAQuickerClockHasStoredSince() {
        FleetUpdate read = hub.state("lobby", 10, false, 10, CURRENT);
        hub.pass(Duration.ofSeconds(5));
        hub.store(hub.state("lobby", 20, true, 20, PUBLISHED));
        hub.pass(Duration.ofSeconds(-4));
        hub.store(read);
        assertMatches(hub.displays(""), "[{'faulty':true,'state':{'brightness':20}}]");
    }

    @Test
    void whatWasHeardLastStandsEvenAfterTheHubsClockWasSetBack() {
        FleetUpdate[] earlier = {status("online"), availability("lobby", "online"), hub.info("lobby", "gone")};
        hub.store(status("offline"), availability("lobby", "offline"), hub.info("lobby"));
        hub.store(earlier);
        assertMatches(
                hub.displays(""), "[{'display':'lobby','status':'offline','availability':'offline','faulty':true}]");

        hub.pass(Duration.ofDays(-1));
        hub.store(status("online"), availability("lobby", "online"));
        assertMatches(hub.displays(""), "[{'status':'online','availability':'online','faulty':false}]");
    }

    @Test
    void faultsComeFirstAcrossPagesAndASearchIsText() {
        hub.store(
                hub.info("Zürich", "a_b", "axb", "z"),
                hub.state("z", 1, true, 0, PUBLISHED),
                hub.state("axb", 1, false, 0, PUBLISHED));
        DisplayFilter any = new DisplayFilter("", "", null, Instant.EPOCH);
        ResultPage first = queries.displays(any, new PageRequest(2, ""));
        assertMatches(items(first), "[{'display':'z'},{'display':'Zürich','state':null}]");
        assertMatches(
                items(queries.displays(any, new PageRequest(2, first.next()))),
                "[{'display':'a_b'},{'display':'axb'}]");

        assertMatches(hub.displays("a_b"), "[{'display':'a_b'}]");
        assertMatches(hub.displays("gw/ZÜR indoor"), "[{'display':'Zürich'}]");
        assertMatches(hub.displays("failed"), "[{'display':'z'}]");
        assertThat(List.of("%", "'", "!", "\\"))
                .allMatch(text -> hub.displays(text).isEmpty());
    }

    @Test
    void onlyWhatHasChangedSinceIsGivenAndHearingItAgainIsNoChange() {
        hub.store(status("online"), new StatusUpdate("other", "online", hub.heard()));
        hub.store(hub.state("same", 1, false, 0, PUBLISHED), hub.state("broken", 1, false, 0, PUBLISHED));
        hub.pass(Duration.ofSeconds(1));
        Instant since = hub.instant();
        hub.store(status("online"), new StatusUpdate("other", "offline", hub.heard()));
        hub.store(hub.state("same", 1, false, 0, RETAINED), hub.state("broken", 1, true, 1, PUBLISHED));

        assertMatches(items(queries.gateways("", since, ALL)), "[{'gateway':'other','status':'offline'}]");
        assertMatches(items(queries.displays(new DisplayFilter("", "", null, since), ALL)), "[{'display':'broken'}]");
        assertMatches(
                items(queries.displays(new DisplayFilter("", "", false, Instant.EPOCH), ALL)), "[{'display':'same'}]");
    }

    @Test
    void aPageOfLargeItemsEndsAtAboutAMebibyteAndLeadsOn() {
        String info = "{\"padding\":\"" + "x".repeat(16_000) + "\"}";
        hub.store(IntStream.range(100, 200)
                .mapToObj(number -> new InfoUpdate("gw" + number, info, List.of(), null, hub.heard()))
                .toArray(FleetUpdate[]::new));

        ResultPage first = queries.gateways("", Instant.EPOCH, ALL);
        ResultPage rest = queries.gateways("", Instant.EPOCH, new PageRequest(1000, first.next()));
        assertThat(first.items()).hasSize(66);
        assertThat(rest.items()).hasSize(34);
        assertThat(rest.items().get(0)).containsEntry("gateway", "gw166");
        assertThat(rest.next()).isNull();
    }

    @Test
    void aDeletedDisplayGoesForGoodButOneThatTheBrokerForgotIsRemembered() {
        hub.store(hub.info("deleted", "kept", "missed"), availability("missed", "online"));
        hub.store(hub.info("kept"), availability("deleted", "cleared"), availability("kept", "cleared"));
        hub.store(hub.state("deleted", 1, true, 0, PUBLISHED), status("forgotten"));
        assertMatches(hub.displays(""), "[{'display':'kept','status':'forgotten'},{'display':'missed'}]");

        hub.store(new DisplaysAccountedFor("gw", hub.heard()));
        assertMatches(hub.displays(""), "[{'display':'kept'}]");

        RetentionPolicy retention = new RetentionPolicy(Duration.ofDays(9), Duration.ofDays(1), Duration.ofDays(3));
        retention.apply(hub.database, START.plus(Duration.ofDays(2)));
        assertThat(queries.history("gw", "deleted", Instant.EPOCH, ALL).items()).isEmpty();
        assertThat(FleetTotals.of(hub.database).gateways()).isEqualTo(1);
        retention.apply(hub.database, START.plus(Duration.ofDays(4)));
        assertThat(FleetTotals.of(hub.database).gateways()).isZero();
        assertThat(hub.displays("")).isEmpty();
    }

    @Test
    void aDisplayIsUnaccountedForIfAFreshInfoOmitsItAndItsAvailabilityDidNotCome() {
        hub.store(status("online"), hub.info("listed", "heard", "missed", "deleted"));
        hub.store(hub.info("listed"), availability("deleted", "cleared"));
        long survey = hub.heard();
        assertThat(hub.store.unaccountedDisplays(survey)).isEmpty();
        hub.store(hub.info("listed"), availability("heard", "offline"));
        assertThat(hub.store.unaccountedDisplays(survey)).containsExactly(List.of("gw", "missed"));
    }

    @Test
    void aGatewayIsUnreadUntilAllThatItAnnouncesHasBeenHeard() {
        hub.store(status("online"));
        assertThat(FleetTotals.of(hub.database).unread()).containsExactly("gw");
        hub.store(hub.info("lobby", "dead"), availability("dead", "offline"));
        assertThat(FleetTotals.of(hub.database).unread()).containsExactly("gw");
        hub.store(hub.state("lobby", 1, false, 0, PUBLISHED));
        assertThat(FleetTotals.of(hub.database).unread()).isEmpty();
        hub.store(new InfoUpdate("gw", "{}", List.of(), 3L, hub.heard()));
        assertThat(FleetTotals.of(hub.database).unread()).containsExactly("gw");
    }

    @Test
    void oneHubAtATimeTakesOnAnAbsentOneWhichMayReturn() {
        HubDirectory hubs = new HubDirectory(hub.database, hub);
        hubs.sign("hub-a");
        assertThat(hubs.claim("hub-a")).isFalse();
        hub.pass(HubDirectory.ABSENCE.plusSeconds(1));
        assertThat(List.of(hubs.claim("hub-a"), hubs.claim("hub-a"))).containsExactly(true, false);
        hubs.sign("hub-a");
        hubs.remove("hub-a");
        hub.pass(HubDirectory.ABSENCE.plusSeconds(1));
        assertThat(hubs.absent("hub-")).containsExactly("hub-a");
    }

    private JsonNode history() {
        return items(queries.history("gw", "lobby", Instant.EPOCH, ALL));
    }

    private StatusUpdate status(String status) {
        return new StatusUpdate("gw", status, hub.heard());
    }

    private AvailabilityUpdate availability(String display, String availability) {
        return new AvailabilityUpdate("gw", display, availability, hub.heard());
    }
}
