package io.backlight.cli.update;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Delivery;
import io.backlight.cli.update.GatewayOutcome.Verdict;
import io.backlight.fleet.JsonValue;
import io.backlight.support.json.Json;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a scripted broker and gateway, on fake time. */
class GatewayUpdatesTest implements UpdateLink {
    private final byte[] content = new byte[200_000];
    private final ByteArrayOutputStream received = new ByteArrayOutputStream();
    private final GatewayUpdates updates =
            new GatewayUpdates(this, Duration.ofSeconds(10), Duration.ofSeconds(120), line -> {});
    private final Map<String, String> answers = new HashMap<>();
    private PackageFile file;
    private int announcedLimit = Integer.MAX_VALUE;
    private int silentLimit = Integer.MAX_VALUE;
    private int toLose;
    private Duration latency = Duration.ZERO;
    private long nowNanos;

    @BeforeEach
    void pack() {
        new Random(1).nextBytes(content);
        file = new PackageFile(content);
        answers.put("status", "{'ok':true}");
        answers.put("install", "{'ok':true,'result':'installed','update':{'sha256':'" + file.sha256() + "'}}");
    }

    @Test
    void piecesShrinkToALimitWhetherTheBrokerAnnouncesItOrNot() throws Exception {
        announcedLimit = 30_000;
        silentLimit = 5000;
        assertThat(updates.install("gw", file).verdict()).isEqualTo(Verdict.INSTALLED);
        assertThat(received.toByteArray()).isEqualTo(content);
    }

    @Test
    void aLimitThatNoPieceFitsIsNamed() throws Exception {
        announcedLimit = 200;
        assertThat(updates.install("gw", file).detail()).contains("packet limit");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            NO_ANSWER | piece   | {'ok':true,'received':0}
            REFUSED   | piece   | {'ok':true,'received':200001}
            REFUSED   | offer   | {'ok':true}
            NO_ANSWER | offer   | {'ok':false,'error':{'code':'busy'}}
            NO_ANSWER | status  | {'ok':true,'busy':true}
            NO_ANSWER | status  | silence
            NO_ANSWER | install | silence
            NO_ANSWER | install | {'ok':true}
            NO_ANSWER | install | {'ok':true,'result':'unknown'}
            REFUSED   | install | {'ok':false,'error':{'code':'not-received'}}
            UNDONE    | install | {'ok':true,'result':'installed','update':{'sha256':'another'}}
            """)
    void aGatewayThatLiesOrNeverGetsOnIsNoSuccessAndHoldsNothingUp(Verdict verdict, String action, String answer)
            throws Exception {
        answers.put(action, answer);
        assertThat(updates.install("gw", file).verdict()).isEqualTo(verdict);
        assertThat(Duration.ofNanos(nowNanos)).isLessThan(Duration.ofMinutes(3));
    }

    @Test
    void aRevertFromOnePackageLeavesOtherGatewaysAlone() throws Exception {
        answers.put("revert", "{'ok':true,'result':'reverted'}");
        assertThat(updates.revert("gw", Optional.of(file)).verdict()).isEqualTo(Verdict.UNCHANGED);
        answers.put("status", answers.get("install"));
        assertThat(updates.revert("gw", Optional.of(file)).verdict()).isEqualTo(Verdict.REVERTED);
    }

    @Test
    void aLostFirstRequestIsRepeated() throws Exception {
        toLose = 1;
        assertThat(updates.install("gw", file).verdict()).isEqualTo(Verdict.INSTALLED);
        toLose = 1;
        assertThat(updates.skip("gw").runs()).isEqualTo("shipped");
    }

    @Test
    void aSlowGatewayHasAllOfTheTimeoutForItsFirstAnswer() throws Exception {
        latency = Duration.ofSeconds(10);
        assertThat(updates.install("gw", file).verdict()).isEqualTo(Verdict.INSTALLED);
        latency = Duration.ofSeconds(11);
        assertThat(updates.install("gw", file).detail()).contains("remote.admin = true");
    }

    @Override
    public Exchange ask(String gateway, Map<String, ?> request, Duration wait) {
        int size = Json.write(request).length;
        Object action = request.get("action");
        if (size > announcedLimit) {
            return new Exchange(Delivery.TOO_LARGE, JsonValue.MISSING, "too large");
        } else if (toLose-- > 0
                || wait.compareTo(latency) < 0
                || size > silentLimit
                || "silence".equals(answers.get(action))) {
            pause(wait);
            return new Exchange(Delivery.ACCEPTED, JsonValue.MISSING, "no answer");
        } else if (action.equals("piece") && request.get("offset").equals(received.size())) {
            received.writeBytes(Base64.getDecoder().decode((String) request.get("data")));
        }
        String answer = answers.getOrDefault(action, "{'ok':true,'received':" + received.size() + "}");
        return new Exchange(
                Delivery.ACCEPTED, JsonValue.parse(answer.replace('\'', '"').getBytes(StandardCharsets.UTF_8)), "");
    }

    @Override
    public long nanoTime() {
        return nowNanos;
    }

    @Override
    public void pause(Duration time) {
        nowNanos += time.toNanos();
    }
}
