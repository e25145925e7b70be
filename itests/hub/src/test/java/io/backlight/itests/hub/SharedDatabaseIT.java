package io.backlight.itests.hub;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.PostgreSql;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two packaged hubs on one PostgreSQL. */
class SharedDatabaseIT {
    private static final int GATEWAYS = 50;
    private static final int BURST = 4000;

    @AutoClose
    private static final TestDatabases DATABASES = new TestDatabases();

    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(GATEWAYS);

    private final Instant start = Instant.now();
    private int sent;

    @ParameterizedTest
    @ValueSource(strings = {"15", "18"})
    void killedInTurnUnderLoadAndThroughAnOutageTheyStoreEveryEventOnce(String version) {
        PostgreSql server = DATABASES.server(version);
        String database = server.newDatabase();
        try (HubProcess one = new HubProcess(broker.url(), "--db", database);
                HubProcess two = new HubProcess(broker.url(), "--db", database)) {
            // Together, so that both find the schema missing.
            var first = CompletableFuture.runAsync(one::start);
            two.start();
            first.join();
            burst(() -> {});
            Wait.patiently().until(() -> stored(one) + stored(two) == BURST);
            assertThat(List.of(stored(one), stored(two))).allMatch(share -> share > 0);
            assertThat(one.metric("backlight_events_duplicate_total") + two.metric("backlight_events_duplicate_total"))
                    .as("the broker gives each event to one of them")
                    .isZero();

            for (HubProcess hub : List.of(one, two)) {
                burst(hub::kill);
                hub.start();
            }

            // What a hub has taken and cannot commit must still be the broker's when that hub dies.
            burst(server::crash);
            one.awaitHealth(503);
            assertThat(one.text("/metrics"))
                    .contains("backlight_hub_database_up 0")
                    .doesNotContain("backlight_displays_faulty");
            Wait.patiently().until(() -> one.metric("backlight_hub_messages_waiting") > 0);
            one.kill();
            server.start();
            one.start();

            assertAllStoredOnce(two);
            assertThat(String.join("\n", two.process().log())).doesNotContain(PostgreSql.PASSWORD);
        }
    }

    @Test
    void theShareOfAHubThatNeverReturnsIsCollected() {
        String database = DATABASES.server("15").newDatabase();
        try (HubProcess gone = new HubProcess(broker.url(), "--db", database).start();
                HubProcess left = new HubProcess(broker.url(), "--db", database).start()) {
            burst(gone::kill);
            left.process().awaitLog("is empty, and gets no more messages");
            burst(() -> {});
            assertAllStoredOnce(left);
        }
    }

    @Test
    void aFaultThatTheBrokerDroppedDuringAnOutageIsFoundBeforeTheFleetIsCalledComplete() {
        PostgreSql server = DATABASES.server("15");
        try (Mosquitto stock = Mosquitto.started("max_queued_messages 1000");
                SyntheticFleet few = new SyntheticFleet(stock.port()).announce(1);
                HubProcess hub = new HubProcess(stock.url(), "--db", server.newDatabase()).start()) {
            hub.await("/api/summary", "{'complete':true,'faulty':0}");
            server.crash();
            try {
                // More than may be in flight and queued. An empty state is not stored, so they cost no time later.
                few.send("gw00000/events", SyntheticFleet.event("gw00000", "a", 1));
                for (int i = 0; i < 11_500; i++) {
                    few.send("gw00000/display/gate/state", "");
                }
                few.retain("gw00000/display/lobby/state", SyntheticFleet.state(60, true, Instant.now()))
                        .flush();
                hub.awaitHealth(503);
            } finally {
                server.start();
            }
            assertMatches(hub.await("/api/summary", "{'complete':true}"), "{'faulty':1}");
        }
    }

    @Test
    void twoCsvFilesAreSentAtOnceAndOneThatCannotBeFinishedIsBrokenOff() throws IOException {
        PostgreSql server = DATABASES.server("15");
        try (HubProcess hub = new HubProcess(broker.url(), "--db", server.newDatabase()).start()) {
            // More than the sockets hold, so that the hub is still reading when the database goes.
            String detail = ",\"detail\":\"" + "x".repeat(15_000) + "\"}";
            for (int seq = 1; seq <= 2000; seq++) {
                fleet.send("gw/events", SyntheticFleet.event("gw", "a", seq).replace("}", detail));
            }
            fleet.flush();
            Wait.patiently().until(() -> stored(hub) == 2000);
            URL csv = URI.create(hub.url() + "/api/events?format=csv").toURL();
            try (InputStream file = csv.openStream();
                    InputStream second = csv.openStream()) {
                assertThat(hub.request("/api/events?format=csv").statusCode()).isEqualTo(429);
                server.crash();
                hub.awaitHealth(503);
                assertThatIOException().isThrownBy(file::readAllBytes);
                assertThatIOException().isThrownBy(second::readAllBytes);
            } finally {
                server.crash();
                server.start();
            }
        }
    }

    /** Events, with ever newer states among them. The disturbance comes in the midst. */
    private void burst(Runnable disturbance) {
        for (int i = 0; i < BURST; i++) {
            fleet.sendEvent(GATEWAYS, sent++);
            if (sent % 10 == 0) {
                fleet.retain("gw00000/display/gate/state", lastState());
            }
            if (i == BURST / 2) {
                disturbance.run();
            }
        }
        fleet.flush();
    }

    private String lastState() {
        return SyntheticFleet.state(sent / 10 % 97, false, start.plusMillis(sent));
    }

    private void assertAllStoredOnce(HubProcess hub) {
        hub.awaitHealth(200);
        Wait.patiently().until(() -> hub.text("/api/events?format=csv").lines().count(), lines -> lines > sent);
        assertThat(hub.all("/api/events?limit=1000"))
                .map(event -> event.path("gateway").asText() + "/" + event.path("seq"))
                .hasSize(sent)
                .doesNotHaveDuplicates();
        hub.await("/api/summary", "{'complete':true,'gaps':0,'faulty':2}");
        hub.await("/api/displays?q=gw00000/gate", "{'items':[{'state':" + Jsons.strict(lastState()) + "}]}");
    }

    private static double stored(HubProcess hub) {
        return hub.metric("backlight_events_stored_total");
    }
}
