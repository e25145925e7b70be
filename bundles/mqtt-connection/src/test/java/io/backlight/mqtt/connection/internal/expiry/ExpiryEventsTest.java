package io.backlight.mqtt.connection.internal.expiry;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.ConnectionSettingsFixture;
import io.backlight.mqtt.connection.internal.config.KeytoolIdentity;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExpiryEventsTest implements Journal {
    @TempDir
    static Path folder;

    private static byte[] fortyDays;
    private static byte[] oneYear;

    private final List<Occurrence> events = new ArrayList<>();
    private Instant now = Instant.now().plus(Duration.ofDays(9));
    private ManualLane lane;
    private ExpiryEvents expiry;
    private Runnable close;

    @BeforeAll
    static void makeCertificates() throws Exception {
        fortyDays = Files.readAllBytes(KeytoolIdentity.make(folder.resolve("short.p12"), 40));
        oneYear = Files.readAllBytes(KeytoolIdentity.make(folder.resolve("long.p12"), 365));
    }

    @BeforeEach
    void reachTheLastThirtyDays() throws IOException {
        Files.write(folder.resolve("gw.p12"), fortyDays);
        boot();
        assertThat(events).isEmpty();
        now = now.plus(Duration.ofDays(2));
        assertThat(statesSoon()).containsExactly(true);
    }

    @Test
    void itIsRaisedOnceAcrossARestartAndPastTheEnd() {
        boot();
        now = now.plus(Duration.ofDays(60));

        assertThat(statesSoon()).containsExactly(true);
        assertThat(events.get(0).source()).isEqualTo("mqtt:test");
        assertThat(events.get(0).detail()).contains("CN=gw", "expires on");
    }

    @Test
    void onlyAWholeRenewalClearsIt() throws IOException {
        Files.write(folder.resolve("gw.p12"), Arrays.copyOf(oneYear, 500));
        assertThat(statesSoon()).containsExactly(true);
        Files.delete(folder.resolve("gw.p12"));
        assertThat(statesSoon()).containsExactly(true);

        Files.write(folder.resolve("gw.p12"), oneYear);

        assertThat(statesSoon()).containsExactly(true, false);
    }

    @Test
    void aClockThatSays1970DoesNotClearIt() {
        now = Instant.EPOCH;
        boot();

        assertThat(statesSoon()).containsExactly(true);
    }

    @Test
    void aConnectionThatStaysClosedClearsIt() {
        close.run();
        assertThat(statesSoon()).containsExactly(true);

        lane.advance(ExpiryEvents.ABSENCE);

        assertThat(statesSoon()).containsExactly(true, false);
    }

    @Test
    void aConnectionThatNoLongerHasACertificateClearsIt() {
        expiry.watch(BrokerSettings.read(ConnectionSettingsFixture.of("url", "tcp://h"), folder));
        close.run();

        assertThat(statesSoon()).containsExactly(true, false);
    }

    private void boot() {
        lane = new ManualLane();
        expiry = new ExpiryEvents(lane, () -> now);
        expiry.use(this);
        close = expiry.watch(BrokerSettings.read(
                ConnectionSettingsFixture.of("url", "ssl://h", "tls.pkcs12", "gw.p12", "tls.password.file", "pw"),
                folder));
        lane.run();
    }

    private List<Boolean> statesSoon() {
        lane.advance(ExpiryEvents.PERIOD.multipliedBy(3));
        return events.stream().map(Occurrence::raised).toList();
    }

    @Override
    public CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> notes) {
        events.addAll(occurrences);
        return CompletableFuture.completedStage(null);
    }

    @Override
    public List<Occurrence> standing() {
        return events.stream()
                .skip(Math.max(0, events.size() - 1))
                .filter(Occurrence::raised)
                .toList();
    }

    @Override
    public Map<String, String> notes() {
        return Map.of();
    }

    @Override
    public Cursor open(String consumer, Runnable onEvents) {
        throw new UnsupportedOperationException();
    }
}
