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

class WatchdogTest {
    private static final String MAIN = "backlight.mqtt-main";
    private static final String MOVE = "{'id':'a1','set':{'" + MAIN + "':{'url':'tcp://second'}}}";
    private static final Duration LONG = Duration.ofHours(1);
    private Site site;
    private Site.Link link;

    @BeforeEach
    void start(@TempDir Path folder) {
        site = new Site(folder);
        site.file(MAIN, "url", "tcp://first");
        site.boot();
        link = site.connect("main");
    }

    private void move() {
        link.ask("set", MOVE);
        link.topics.detached();
    }

    private void assertEndsAt(String url) {
        site.lane.advance(LONG);
        assertThat(site.values(MAIN)).containsEntry("url", url);
        assertThat(site.folder.resolve("trial.json")).doesNotExist();
    }

    @Test
    void theAnswerLeavesBeforeTheLinkChanges() {
        assertThat(link.ask("set", MOVE)).contains("'ok':true", "'undoAfterSeconds':120");
        assertThat(site.repliesAtLastChange).isEqualTo(1);
        assertThat(link.ask("rollback", "{}")).contains("'busy'");
    }

    @Test
    void aChangeThatReachesTheBrokerIsKept() {
        move();
        site.connect("main");
        assertEndsAt("tcp://second");
        assertThat(site.last()).isEqualTo("{'id':'a1','ok':true,'gateway':'gw','kept':true}");
    }

    @Test
    void aChangeThatCutsTheGatewayOffIsUndoneAndAnnounced() {
        move();
        site.lane.advance(Site.LIMIT.minusSeconds(1));
        assertThat(site.values(MAIN)).containsEntry("url", "tcp://second");
        assertEndsAt("tcp://first");
        site.connect("main");
        assertThat(site.last()).contains("'id':'a1'", "'code':'undone'");
    }

    @Test
    void neitherAnotherBridgeNorAMomentsLinkNorADeniedTopicIsProof() {
        move();
        site.connect("other");
        site.connect("main").topics.detached();
        site.connect("main").delivery = Delivery.REFUSED;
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
        link = site.connect("main");
        link.ask("set", "{'delete':['" + MAIN + "'],'set':{'backlight.mqtt-next':{'url':'tcp://second'}}}");
        link.topics.detached();
        site.connect("next");
        site.lane.advance(LONG);
        assertThat(site.values(MAIN)).isNull();
    }

    @Test
    void theTrialOutlastsARestartAndAFullDisk() {
        move();
        site.boot();
        site.diskFull = true;
        site.lane.advance(Site.LIMIT.plusMinutes(1));
        site.diskFull = false;
        assertEndsAt("tcp://first");
    }

    @Test
    void aFileEditedDuringTheTrialIsLeftAlone() {
        move();
        site.file(MAIN, "url", "tcp://third");
        assertEndsAt("tcp://third");
    }

    @Test
    void opensTheFirstStoredFormat() throws IOException {
        for (String name : List.of("trial.json", "snapshot-7.json")) {
            try (InputStream sample = getClass().getResourceAsStream("/format-1/" + name)) {
                Files.copy(sample, site.folder.resolve(name));
            }
        }
        site.file(MAIN, "url", "tcp://second");
        site.boot();
        assertEndsAt("tcp://first");
        site.connect("main").ask("rollback", "{'snapshot':7}");
        assertThat(site.values("backlight.display-old")).isEqualTo(Map.of("bus", "a"));
    }
}
