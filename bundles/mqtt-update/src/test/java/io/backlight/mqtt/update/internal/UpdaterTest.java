package io.backlight.mqtt.update.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Delivery;
import io.backlight.mqtt.update.internal.config.UpdateConfig;
import io.backlight.mqtt.update.internal.config.UpdateSettings;
import io.backlight.mqtt.update.internal.verify.TrustedSigners;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpdaterTest {
    private static final Duration LONG = Duration.ofSeconds(20);

    @TempDir
    Path folder;

    private UpdaterFixture gateway;
    private byte[] file;
    private String sha256;

    @BeforeEach
    void start() throws Exception {
        gateway = new UpdaterFixture(folder);
        packAs("release");
    }

    @Test
    void piecesThatComeTwiceOrEarlyCountOnceAndARestartLosesNone() throws Exception {
        assertThat(offer(sha256, file.length)).endsWith("'received':0}");
        piece(0, 100);
        assertThat(piece(0, 100)).endsWith("'received':100}");
        assertThat(piece(200, 300)).endsWith("'received':100}");
        assertThat(piece(100, file.length + 1)).contains("past the");
        assertThat(order()).contains("not-received", "only 100 of");

        gateway = new UpdaterFixture(folder);
        assertThat(offer(sha256, file.length)).endsWith("'received':100}");
        piece(100, file.length);
        assertThat(order()).contains("'result':'trial'");
        assertThat(order()).contains("'result':'trial'");
        assertThat(gateway.ask("{'action':'revert','attempt':'b'}")).contains("'code':'busy'");
        assertThat(gateway.orders).hasSize(1);
    }

    @Test
    void aRefusedSpoiledOrForgottenPackageLeavesNoFile() throws Exception {
        packAs("login");
        assertThat(install()).contains("'code':'untrusted'");
        assertThat(gateway.files()).isEmpty();

        file[50] ^= 1;
        assertThat(install()).contains("another SHA-256");
        assertThat(offer(sha256, 2 << 20)).contains("'code':'too-large'");
        assertThat(gateway.files()).isEmpty();

        offer(sha256, file.length);
        offer("0".repeat(64), 10);
        assertThat(piece(0, 10)).contains("another was offered since");
        assertThat(gateway.files()).hasSize(1);
        gateway.now = gateway.now.plus(Duration.ofHours(25));
        gateway.lane.advance(Duration.ofHours(1));
        gateway.trust = Optional.empty();
        assertThat(offer(sha256, file.length)).contains("trusts no signer");
        assertThat(gateway.files()).isEmpty();
        assertThat(gateway.orders).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{'action':'format'}",
                "{'action':'revert'}",
                "{'action':'revert','attempt':'a','force':true}",
                "{'action':'offer','sha256':'../x','size':1}",
                "{'action':'offer','sha256':'%s','size':-1}",
                "{'action':'offer','sha256':'%s','size':1e40}",
                "{'action':'piece','sha256':'%s','offset':0,'data':'*'}"
            })
    void aMalformedRequestIsRefused(String request) {
        assertThat(gateway.ask(request.replace("%s", sha256))).contains("'ok':false", "invalid-command");
        assertThat(gateway.orders).isEmpty();
    }

    @Test
    void aRetainedRequestOrAnotherBundlesIsPassedOverAndAContainerRefuses() {
        String revert = "{'id':7,'action':'revert','attempt':'a'}";
        gateway.topic.received(UpdaterFixture.message("update", revert, true));
        gateway.topic.received(UpdaterFixture.message("logs", revert, false));
        new UpdateTopic(gateway.bridge, null).received(UpdaterFixture.message("update", revert, false));
        gateway.lane.run();
        assertThat(gateway.orders).isEmpty();
        assertThat(gateway.sent).singleElement().asString().contains("'id':7", "unsupported", "Karaf or Kura");
    }

    @Test
    void aSetPassesOnlyAfterAnUnbrokenSpellAndADisplayThatWasDeadIsNotAskedFor() {
        gateway.unavailable.add("gate");
        install();
        gateway.lane.advance(Duration.ofSeconds(4));
        gateway.unavailable.add("lobby");
        gateway.lane.advance(Duration.ofSeconds(1));
        gateway.unavailable.remove("lobby");
        gateway.lane.advance(Duration.ofSeconds(4));
        assertThat(gateway.lacking).endsWith("did not answer: lobby");
        gateway.lane.advance(Duration.ofSeconds(2));
        assertThat(gateway.lacking).isEmpty();
        assertThat(gateway.sent)
                .filteredOn(each -> each.endsWith("'attempt':'a','result':'trial'}"))
                .as("proofs")
                .hasSize(1);
    }

    @Test
    void aSetThatHearsNoRequestDoesNotPass() {
        offer(sha256, file.length);
        piece(0, file.length);
        order();
        gateway.lane.advance(LONG);
        assertThat(gateway.lacking).startsWith("no request had come in");

        gateway.ask("{'action':'status','attempt':'a'}");
        assertThat(gateway.lacking).isEmpty();
    }

    @Test
    void aDisplayThatOnlySaysThatItIsAvailableDoesNotPass() {
        install();
        gateway.unreadable.add("gate");
        gateway.lane.advance(LONG);
        assertThat(gateway.lacking).endsWith("did not answer: gate");
    }

    @Test
    void neitherDoesABrokerThatIsAwayOrTakesNothingNorAMissingJournal() {
        install();
        gateway.delivery = Delivery.REFUSED;
        gateway.lane.advance(LONG);
        assertThat(gateway.lacking).contains("took no message");
        gateway.delivery = Delivery.ACCEPTED;
        gateway.updater.use(null);
        gateway.lane.advance(LONG);
        assertThat(gateway.lacking).contains("journal");
        gateway.topic.lost();
        gateway.lane.advance(LONG);
        assertThat(gateway.lacking).contains("backlight.mqtt-main was not back");
    }

    @Test
    void theKeysAreJudged() {
        ConfigEntry entry =
                new ConfigEntry(ConfigId.parse("backlight.update"), Map.of("trial.s", "8", "max.size.mb", "0"));
        Settings settings = new Settings(UpdateConfig.class, entry);
        UpdateSettings.read(settings, folder);
        assertThat(settings.problems()).map(Problem::key).containsOnly("steady.s", "max.size.mb");
        assertThatThrownBy(() -> TrustedSigners.read(folder.resolve("unsigned")))
                .hasMessageContaining("holds no certificate");
        assertThatThrownBy(() -> TrustedSigners.read(folder.resolve("none"))).hasMessageContaining("check the path");
    }

    private void packAs(String alias) throws Exception {
        file = SigningKeys.zip(SigningKeys.sign(folder, alias, SigningKeys.entries("a.jar")));
        sha256 = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(file));
    }

    private String install() {
        offer(sha256, file.length);
        piece(0, file.length);
        String reply = order();
        gateway.ask("{'action':'status','attempt':'a'}");
        return reply;
    }

    private String offer(String digest, int size) {
        return gateway.ask("{'action':'offer','sha256':'%s','size':%d}".formatted(digest, size));
    }

    private String order() {
        return gateway.ask("{'action':'install','sha256':'%s','attempt':'a'}".formatted(sha256));
    }

    private String piece(int from, int to) {
        String data = Base64.getEncoder().encodeToString(Arrays.copyOfRange(file, from, to));
        return gateway.ask("{'action':'piece','sha256':'%s','offset':%d,'data':'%s'}".formatted(sha256, from, data));
    }
}
