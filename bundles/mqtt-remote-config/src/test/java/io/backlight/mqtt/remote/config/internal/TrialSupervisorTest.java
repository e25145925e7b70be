package io.backlight.mqtt.remote.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Delivery;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrialSupervisorTest {
    private static final String MAIN = "backlight.mqtt-main";
    private static final String MOVE = "{'id':'a1','set':{'" + MAIN + "':{'url':'tcp://second'}}}";
    private static final Duration LONG = Duration.ofHours(1);
    private RemoteConfigFixture fixture;
    private RemoteConfigFixture.Link link;

    @BeforeEach
    void start(@TempDir Path folder) {
        fixture = new RemoteConfigFixture(folder);
        fixture.file(MAIN, "url", "tcp://first");
        fixture.boot();
        link = fixture.connect("main");
    }

    private void move() {
        link.ask("set", MOVE);
        link.topics.detached();
    }

    private void assertEndsAt(String url) {
        fixture.lane.advance(LONG);
        assertThat(fixture.values(MAIN)).containsEntry("url", url);
        assertThat(fixture.folder.resolve("trial.json")).doesNotExist();
    }

    @Test
    void theAnswerLeavesBeforeTheLinkChanges() {
        assertThat(link.ask("set", MOVE)).contains("'ok':true", "'undoAfterSeconds':120");
        assertThat(fixture.repliesAtLastChange).isEqualTo(1);
        assertThat(link.ask("rollback", "{}")).contains("'busy'");
    }

    @Test
    void aChangeThatReachesTheBrokerIsKept() {
        move();
        fixture.connect("main");
        assertEndsAt("tcp://second");
        assertThat(fixture.last()).isEqualTo("{'id':'a1','ok':true,'gateway':'gw','kept':true}");
    }

    @Test
    void aChangeThatCutsTheGatewayOffIsUndoneAndAnnounced() {
        move();
        fixture.lane.advance(RemoteConfigFixture.LIMIT.minusSeconds(1));
        assertThat(fixture.values(MAIN)).containsEntry("url", "tcp://second");
        assertEndsAt("tcp://first");
        fixture.connect("main");
        assertThat(fixture.last()).contains("'id':'a1'", "'code':'undone'");
    }

    @Test
    void neitherAnotherBridgeNorAMomentsLinkNorADeniedTopicIsProof() {
        move();
        fixture.connect("other");
        fixture.connect("main").topics.detached();
        fixture.connect("main").delivery = Delivery.REFUSED;
        assertEndsAt("tcp://first");
    }

    @Test
    void aChangeThatLeavesTheLinkUpIsKept() {
        link.ask("set", MOVE);
        assertEndsAt("tcp://second");
    }

    @Test
    void aDeletedBridgeComesBackUnlessItsSuccessorConnects() {
        link.ask("set", "{'delete':['" + MAIN + "']}");
        link.topics.detached();
        assertEndsAt("tcp://first");
        link = fixture.connect("main");
        link.ask("set", "{'delete':['" + MAIN + "'],'set':{'backlight.mqtt-next':{'url':'tcp://second'}}}");
        link.topics.detached();
        fixture.connect("next");
        fixture.lane.advance(LONG);
        assertThat(fixture.values(MAIN)).isNull();
    }

    @Test
    void theTrialOutlastsARestartAndAFullDisk() {
        move();
        fixture.boot();
        fixture.diskFull = true;
        fixture.lane.advance(RemoteConfigFixture.LIMIT.plusMinutes(1));
        fixture.diskFull = false;
        assertEndsAt("tcp://first");
    }

    @Test
    void aFileEditedDuringTheTrialIsLeftAlone() {
        move();
        fixture.file(MAIN, "url", "tcp://third");
        assertEndsAt("tcp://third");
    }

    @Test
    void opensTheFirstStoredFormat() throws IOException {
        for (String name : List.of("trial.json", "snapshot-7.json")) {
            try (InputStream sample = getClass().getResourceAsStream("/format-1/" + name)) {
                Files.copy(sample, fixture.folder.resolve(name));
            }
        }
        fixture.file(MAIN, "url", "tcp://second");
        fixture.boot();
        assertEndsAt("tcp://first");
        fixture.connect("main").ask("rollback", "{'snapshot':7}");
        assertThat(fixture.values("backlight.display-old")).isEqualTo(Map.of("bus", "a"));
    }

    @Test
    void theUndoBringsBackWhatWouldNoLongerBeAcceptedAndPassesOverWhatMayNotReturn() {
        fixture.file("backlight.display-old", "bus", "bad");
        fixture.file("backlight.bus.sim-now-real");
        link.ask("set", MOVE.replace("'set'", "'delete':['backlight.display-old','backlight.bus.sim-now-real'],'set'"));
        link.topics.detached();
        assertEndsAt("tcp://first");
        assertThat(fixture.values("backlight.display-old")).isEqualTo(Map.of("bus", "bad"));
        assertThat(fixture.values("backlight.bus.sim-now-real")).isNull();
    }

    @Test
    void aRollbackBringsBackWhatWouldNoLongerBeAccepted() {
        fixture.file("backlight.display-old", "bus", "bad");
        link.ask("set", "{'delete':['backlight.display-old']}");
        assertThat(link.ask("rollback", "{}")).contains("'ok':true");
        assertThat(fixture.values("backlight.display-old")).isNotNull();
    }

    @Test
    void aFullDiskDoesNotDelayTheUndoAndTheOldLinkIsNoProof() {
        move();
        fixture.diskFull = true;
        fixture.lane.advance(RemoteConfigFixture.LIMIT);
        assertThat(fixture.values(MAIN)).containsEntry("url", "tcp://first");
        fixture.connect("main");
        fixture.lane.advance(LONG);
        assertThat(fixture.folder.resolve("trial.json")).exists();
        fixture.diskFull = false;
        assertEndsAt("tcp://first");
        assertThat(fixture.sent).noneMatch(reply -> reply.contains("kept"));
        assertThat(fixture.last()).contains("'code':'undone'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"false", "'Off'", "0", "null"})
    void remoteConfigurationCannotSwitchItselfOff(String off) {
        fixture.file(MAIN, "url", "tcp://first", "remote.config", "yes");
        String request = "{'set':{'" + MAIN + "':{'remote.config':" + off + "}}}";
        assertThat(link.ask("set", request)).contains("'forbidden'", "remote.config");
        assertThat(fixture.connect("other").ask("set", request)).contains("'ok':true");
    }

    @Test
    void aSuccessorThatTakesNoRemoteConfigurationIsNoProof() {
        link.ask("set", "{'delete':['" + MAIN + "'],'set':{'backlight.mqtt-next':{'url':'tcp://second'}}}");
        link.topics.detached();
        fixture.new Link("next", false).topics.connected();
        assertEndsAt("tcp://first");
    }
}
