package io.backlight.mqtt.remote.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Received;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigRequestHandlerTest {
    private static final String LOBBY = "backlight.display-lobby";
    private RemoteConfigFixture fixture;
    private RemoteConfigFixture.Link link;

    @BeforeEach
    void start(@TempDir Path folder) {
        fixture = new RemoteConfigFixture(folder);
        fixture.file(LOBBY, "bus", "a", "curve", "perceptual", "enable.gpio", "gpiochip0:17");
        fixture.file("backlight.mqtt-cloud", "url", "wss://me:s3cret@cloud/mqtt?token=s3cret", "password", "s3cret");
        fixture.file("backlight.sparkplug-plant", "url", "ssl://plant", "password.file", "/etc/p", "tls.ca", "/etc/ca");
        fixture.file("org.other", "key", "s3cret");
        fixture.boot();
        link = fixture.connect("main");
    }

    @Test
    void getShowsOurConfigurationsAndNoSecret() {
        assertThat(link.ask("get", ""))
                .contains("'password':'********'", "cloud/mqtt", "'bus':'a'")
                .doesNotContain("s3cret", "org.other");
        assertThat(link.ask("get", "{'id':7,'prefix':'backlight.display'}"))
                .startsWith("{'id':7,'ok':true,'gateway':'gw','configs':{'backlight.display-lobby'")
                .doesNotContain("mqtt");
    }

    @Test
    void setMergesKeysAndNullRemovesOne() {
        assertThat(link.ask("set", "{'set':{'" + LOBBY + "':{'Poll.ms':50,'curve':null,'groups':['a','b']}}}"))
                .isEqualTo("{'ok':true,'gateway':'gw','changed':['" + LOBBY + "'],'snapshot':1}");
        assertThat(fixture.values(LOBBY))
                .isEqualTo(Map.of("bus", "a", "poll.ms", "50", "groups", "a,b", "enable.gpio", "gpiochip0:17"));
    }

    @Test
    void sendingBackWhatGetShowedChangesNothing() {
        String shown = "{'url':'wss://********@cloud/mqtt?********','password':'********'}";
        assertThat(link.ask("set", "{'set':{'backlight.mqtt-cloud':" + shown + "}}"))
                .endsWith("'changed':[]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            forbidden | {'set':{'backlight.mqtt-x':{'url':'tcp://x','password.file':'f'}}}
            forbidden | {'set':{'backlight.mqtt-x':{' TLS.Key ':'f'}}}
            forbidden | {'set':{'backlight.sparkplug-plant':{'tls.ca':null}}}
            forbidden | {'set':{'backlight.bus.sim-x':{'record':'f'}}}
            forbidden | {'set':{'backlight.bus.i2c-x':{'device':'f'}}}
            forbidden | {'set':{'backlight.ambient-x':{'device':'/etc'}}}
            forbidden | {'set':{'backlight.ambient-x':{'device':'a/../..'}}}
            forbidden | {'set':{'backlight.ambient-x':{'device':'..'}}}
            forbidden | {'set':{'backlight.schedule-x':{'rule.file':'$[secret:f]'}}}
            forbidden | {'set':{'backlight.display-x':{'fault.gpio':'f'}}}
            forbidden | {'set':{'backlight.display-x':{'enable.pwm':'f'}}}
            forbidden | {'set':{'backlight.mqtt-cloud':{'url':'tcp://x'}}}
            forbidden | {'set':{'backlight.mqtt-cloud':{'url':'tcp://x','password':'********'}}}
            forbidden | {'set':{'backlight.sparkplug-plant':{'url':'ssl://x','password':'p'}}}
            forbidden | {'set':{'org.apache.felix.fileinstall-x':{'a':'b'}}}
            forbidden | {'set':{'backlight.remote':{'undo.after.s':5}}}
            forbidden | {'set':{'backlight.mqtt-x':{'username':'$[secret:f]'}}}
            forbidden | {'delete':['org.other']}
            invalid-config | {'set':{'backlight.display-lobby':{'poll.ms':50},'backlight.display-x':{'bus':'bad'}}}
            invalid-command | {'set':{'backlight.mqtt-x':{'password':'********'}}}
            invalid-command | {'set':{'backlight.mqtt-x':{'password':{'s3cret':1}}}}
            invalid-command | {'set':{'backlight.mqtt-x':{'password':'s3cret\\ntls.ca = f'}}}
            invalid-command | {'set':{'backlight.mqtt-x':{'password':s3cret}}}
            invalid-command | {'set':{'backlight.display-x':{'bus':'a','BUS':'b'}}}
            invalid-command | {'set':{'backlight.display-lobby':{}},'delete':['backlight.display-lobby']}
            invalid-command | {'delete':['backlight.display-none']}
            invalid-command | {'delete':'backlight.display-lobby'}
            invalid-command | {'sett':{}}
            invalid-command | {'id':'a'}
            invalid-command | []
            """)
    void aRefusedSetChangesNothing(String code, String request) {
        Map<ConfigId, ConfigEntry> before = fixture.inForce();
        assertThat(link.ask("set", request))
                .contains("'ok':false", "'code':'" + code + "'")
                .doesNotContain("s3cret");
        assertThat(fixture.inForce()).isEqualTo(before);
        assertThat(fixture.folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"'new'", "null"})
    void aBrokerCanBeChangedTogetherWithItsPassword(String password) {
        link.ask("set", "{'set':{'backlight.mqtt-cloud':{'url':'tcp://x','password':" + password + "}}}");
        assertThat(fixture.values("backlight.mqtt-cloud"))
                .containsEntry("url", "tcp://x")
                .doesNotContainValue("s3cret");
    }

    @Test
    void rollbackBringsADeletedDisplayBackWithItsPins() {
        Map<ConfigId, ConfigEntry> before = fixture.inForce();
        assertThat(link.ask("rollback", "{}")).contains("no snapshot yet");
        link.ask("set", "{'delete':['" + LOBBY + "'],'set':{'backlight.display-new':{'bus':'a'}}}");
        assertThat(fixture.values(LOBBY)).isNull();
        assertThat(link.ask("rollback", "{}")).contains("'ok':true");
        assertThat(fixture.inForce()).isEqualTo(before);
    }

    @Test
    void rollbackDoesNotTakeBackWhatOnlyAFileMayChange() {
        link.ask("set", "{'set':{'" + LOBBY + "':{'poll.ms':50}}}");
        fixture.configs.remove(ConfigId.parse("backlight.sparkplug-plant"));
        assertThat(link.ask("rollback", "{}")).contains("'forbidden'", "password.file");
        assertThat(fixture.values(LOBBY)).containsKey("poll.ms");
    }

    @Test
    void aLightSensorsNameAndAnyRuleMayBeSet() {
        assertThat(
                        link.ask(
                                "set",
                                "{'set':{'backlight.ambient-x':{'device':'opt3001'},'backlight.schedule-x':{'rule.path':'7:00 -> 5'}}}"))
                .contains("'ok':true");
    }

    @Test
    void theLastTenSnapshotsAreKept() {
        for (int i = 1; i <= 12; i++) {
            link.ask("set", "{'set':{'" + LOBBY + "':{'poll.ms':" + i + "}}}");
        }
        assertThat(link.ask("rollback", "{'snapshot':2}")).contains("those kept are [3, 4, 5, 6, 7, 8, 9, 10, 11, 12]");
        link.ask("rollback", "{'snapshot':3}");
        assertThat(fixture.values(LOBBY)).containsEntry("poll.ms", "2");
    }

    @Test
    void aChangeThatCannotBeStoredLeavesNoSnapshot() {
        fixture.diskFull = true;
        assertThat(link.ask("set", "{'delete':['" + LOBBY + "']}")).contains("'unavailable'", "No space left");
        assertThat(fixture.folder).isEmptyDirectory();
    }

    @Test
    void aReplayedAnExpiredAndAnUninvitedRequestAreNotCarriedOut() {
        String delete = "{'delete':['" + LOBBY + "']}";
        RemoteConfigFixture.Link off = fixture.new Link("off", false);
        off.receive("set", delete, false, null);
        link.receive("set", delete, true, null);
        link.receive("set", delete, false, Duration.ofSeconds(1));
        fixture.lane.pause(Duration.ofSeconds(2).toNanos());
        fixture.lane.run();
        assertThat(off.topics.filters()).isEmpty();
        assertThat(fixture.sent).singleElement().asString().contains("expired");
        assertThat(fixture.values(LOBBY)).isNotNull();
    }

    @Test
    void aRequestThatWaitsWhenTheBridgeGoesIsRefusedAndChangesNothing() {
        link.receive("set", "{'id':7,'set':{'backlight.display-late':{'bus':'main'}}}", false, null);

        link.topics.detached();
        fixture.lane.run();

        assertThat(fixture.sent).singleElement().asString().contains("'id':7", "'unavailable'");
        assertThat(fixture.values("backlight.display-late")).isNull();
    }

    @Test
    void aFloodIsAnsweredBusyAndWhatIsTooLargeSaysSo() {
        for (int i = 0; i <= 16; i++) {
            link.receive("get", "{'id':" + i + "}", false, null);
        }
        assertThat(fixture.sent).singleElement().asString().contains("'id':16", "'busy'");
        fixture.lane.run();
        assertThat(link.ask("set", " ".repeat(Received.MAX_PAYLOAD_BYTES + 1))).contains("'too-large'");
        link.delivery = Delivery.TOO_LARGE;
        assertThat(link.ask("get", "{}")).contains("'too-large'", "prefix");
    }
}
