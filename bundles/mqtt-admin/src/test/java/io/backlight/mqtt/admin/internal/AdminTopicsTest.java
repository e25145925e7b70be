package io.backlight.mqtt.admin.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.admin.internal.action.ContainerLog;
import io.backlight.mqtt.admin.internal.action.LogsAction;
import io.backlight.mqtt.admin.internal.action.RestartAction;
import io.backlight.mqtt.admin.internal.protocol.SecretMask;
import io.backlight.support.log.Log;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdminTopicsTest {
    @TempDir
    Path folder;

    private final ManualLane lane = new ManualLane();
    private final List<String> log = new ArrayList<>(List.of("first", "second", "third"));
    private final List<String> answers = new ArrayList<>();
    private final AtomicInteger restarts = new AtomicInteger();
    private Optional<Callable<Runnable>> launcher = Optional.of(() -> restarts::incrementAndGet);
    private Instant now = Instant.parse("2026-06-01T00:00:00Z");
    private int packetLimit = Integer.MAX_VALUE;
    private SecretMask mask;
    private AdminTopics topics;

    @BeforeEach
    void startAnew() {
        Bridge bridge = (Bridge) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Bridge.class},
                (self, method, arguments) -> switch (method.getName()) {
                    case "adminTopic" -> "G/admin/" + arguments[0];
                    case "reply" -> CompletableFuture.completedStage(deliver((byte[]) arguments[2]));
                    default -> "gw";
                });
        mask = new SecretMask(folder);
        topics = new AdminTopics(
                bridge,
                lane,
                Map.of(
                        "logs",
                        new LogsAction(() -> log),
                        "restart",
                        new RestartAction(() -> launcher, folder, () -> now)),
                () -> mask,
                () -> {});
    }

    @Test
    void logsGivesTheLastLines() {
        assertThat(ask("logs", "{'id':7,'lines':2}"))
                .isEqualTo("{'id':7,'ok':true,'gateway':'gw','lines':['second','third']}");
        assertThat(ask("logs", "")).contains("['first','second','third']");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "logs|{'lines':0}|from 1 to 1000", "logs|{'lines':1e999999999}|from 1 to 1000",
                        "logs|{'lines':1.5}|whole number",
                "logs|{'line':1}|takes id and lines", "logs|{'id':[]}|id must be", "restart|now|not valid JSON",
                "restart|{'dry':true}|no field", "restart|\"\"|send {}"
            })
    void badRequestsAreRefusedWithTheReason(String action, String payload, String reason) {
        assertThat(ask(action, payload)).contains("'ok':false", "invalid-command", reason);
        assertThat(restarts).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {900, 8000, Integer.MAX_VALUE})
    void aLongLogLosesItsBeginningAndSaysSo(int limit) {
        packetLimit = limit;
        IntStream.range(0, 999).forEach(i -> log.add("\u20ac\t".repeat(i == 0 ? 9000 : 50) + i));

        String answer = ask("logs", "{'lines':1000}");

        assertThat(answer).contains("998'],'omitted':");
        assertThat(answer.getBytes(StandardCharsets.UTF_8).length).isBetween(Math.min(limit, 65_536) / 3, 65_536);
    }

    @Test
    void passwordsAreMaskedAlsoFromFilesAndAfterAChange() throws IOException {
        Files.writeString(folder.resolve("key.pass"), "from-file\n");
        ConfigId id = ConfigId.parse("backlight.mqtt-main");
        mask.learn(List.of(new ConfigEntry(id, Map.of("password", "old\"one"))));
        mask.learn(List.of(new ConfigEntry(id, Map.of("password", "old\"one2", "tls.password.file", "key.pass"))));
        log.add("a old\"one b old\"one2 c from-file d http://me:p@ss@proxy:80/");
        log.add("x".repeat(995) + "from-file");

        assertThat(ask("logs", "{}"))
                .contains("a *** b *** c *** d http://***@proxy:80/")
                .doesNotContain("from");
    }

    @Test
    void soAreThoseInQuotesInWindowsFilesAndInAProxysAddress() throws IOException {
        Files.writeString(folder.resolve("wide"), "second\r\n", StandardCharsets.UTF_16);
        Files.writeString(folder.resolve("marked"), "\uFEFFthird");
        mask.learn(List.of(new ConfigEntry(
                ConfigId.parse("backlight.mqtt-main"),
                Map.of(
                        "password",
                        "\"first\"",
                        "password.file",
                        "'wide'",
                        "tls.password.file",
                        "marked",
                        "proxy",
                        "me:fourth@proxy:80"))));

        assertThat(mask.apply("first second third fourth")).isEqualTo("*** *** *** ***");
    }

    @Test
    void aFloodGetsTenAnswersAndTenRefusalsAndThenOneASecond() {
        for (int i = 0; i < 1000; i++) {
            ask("logs", "{}");
        }
        assertThat(answers)
                .hasSize(20)
                .filteredOn(answer -> answer.contains("busy"))
                .hasSize(10);

        lane.advance(Duration.ofSeconds(1));
        assertThat(ask("logs", "{}")).contains("'ok':true");
        assertThat(ask("logs", "{}")).contains("busy");
    }

    @Test
    void aRestartIsNotRepeatedByItsRequestComingAgainNorWithinAMinute() {
        assertThat(ask("restart", "{'id':'a'}")).contains("'ok':true");
        startAnew();
        assertThat(ask("restart", "{'id':'b'}")).contains("busy");
        now = now.plusSeconds(60);
        assertThat(ask("restart", "{'id':'a'}")).contains("duplicate");
        assertThat(deliver(message("restart", "{}", false, true))).contains("duplicate");
        assertThat(deliver(message("restart", "{}", true, false))).isEmpty();
        assertThat(restarts).hasValue(1);

        assertThat(ask("restart", "{'id':'b'}")).contains("'ok':true");
        now = Instant.EPOCH;
        assertThat(ask("restart", "{}")).as("after the clock was set back").contains("'ok':true");
        assertThat(restarts).hasValue(3);
    }

    @Test
    void aRestartThatCannotBeSaysWhyAndUsesNothingUp() {
        Optional<Callable<Runnable>> working = launcher;
        launcher = Optional.empty();
        assertThat(ask("restart", "{'id':1}")).contains("unsupported", "Karaf or Kura");
        launcher = Optional.of(() -> {
            throw new IOException("java is no longer there");
        });
        assertThat(ask("restart", "{'id':1}")).contains("unavailable", "java is no longer there");
        launcher = working;
        assertThat(ask("restart", "{'id':1}")).contains("'ok':true");
    }

    @Test
    void otherBundlesRequestsArePassedOver() {
        assertThat(ask("update", "{}")).isEmpty();
    }

    @Test
    void withNoLauncherTheLogIsTakenFromThePlatformsLogger() {
        ContainerLog kept = ContainerLog.open();
        Log.of(AdminTopicsTest.class).info("kept");
        kept.close();
        Log.of(AdminTopicsTest.class).info("later");

        assertThat(kept.get()).singleElement().asString().endsWith("INFO [AdminTopicsTest] kept");
    }

    private Delivery deliver(byte[] payload) {
        if (payload.length > packetLimit) {
            return Delivery.TOO_LARGE;
        }
        answers.add(new String(payload, StandardCharsets.UTF_8).replace('"', '\''));
        return Delivery.ACCEPTED;
    }

    private String ask(String action, String payload) {
        return deliver(message(action, payload, false, false));
    }

    private String deliver(Received message) {
        int before = answers.size();
        topics.received(message);
        lane.run();
        return String.join("\n", answers.subList(before, answers.size()));
    }

    private static Received message(String action, String payload, boolean replayed, boolean redelivered) {
        return new Received(
                "G/admin/" + action,
                payload.replace('\'', '"').getBytes(StandardCharsets.UTF_8),
                replayed,
                null,
                null,
                null,
                1,
                redelivered);
    }
}
