package io.backlight.mqtt.remote.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdminPolicyTest {
    private static final String OPS = "backlight.mqtt-ops";
    private static final String ANY_CHANGE = "{'set':{'backlight.display-a':{'bus':'a'}}}";
    private RemoteConfigFixture fixture;
    private RemoteConfigFixture.Link link;

    @BeforeEach
    void start(@TempDir Path folder) {
        fixture = new RemoteConfigFixture(folder);
        fixture.file(OPS, "url", "ssl://ops", "remote.admin", "yes");
        fixture.file("backlight.mqtt-plain", "url", "ssl://plain");
        fixture.file("backlight.update", "trust", "/etc/trust.pem");
        fixture.boot();
        link = fixture.connect("main");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'set':{'backlight.mqtt-plain':{'remote.admin':true}}}",
                "{'set':{'backlight.mqtt-plain':{' Remote.Admin':' ON '}}}",
                "{'set':{'backlight.mqtt-new':{'url':'tcp://x','remote.admin':1}}}",
                "{'set':{'backlight.mqtt-ops':{'remote.admin':false}}}",
                "{'set':{'backlight.mqtt-ops':{'remote.admin':null}}}",
                "{'set':{'backlight.mqtt-ops':{'url':'ssl://ops, tcp://x'}}}",
                "{'set':{'backlight.mqtt-ops':{'proxy':'http://x'}}}",
                "{'set':{'backlight.mqtt-ops':{'root':'open'}}}",
                "{'set':{'backlight.mqtt-ops':{'username':'tenant:x'}}}",
                "{'set':{'backlight.gateway':{'id':'mine'}}}",
                "{'delete':['backlight.mqtt-ops']}",
                "{'set':{'backlight.update':{'trust':'/tmp/mine.pem'}}}",
                "{'set':{'backlight.update':{'trial.s':5}}}",
                "{'set':{'backlight.update-x':{'trust':'/tmp/mine.pem'}}}",
                "{'delete':['backlight.update']}"
            })
    void noSetChangesWhoIsObeyed(String request) {
        assertForbidden("set", request);
    }

    @Test
    void otherKeysOfSuchABrokerCanBeChanged() {
        link.ask("set", "{'set':{'" + OPS + "':{'telemetry.s':60,'password':'new'}}}");
        assertThat(fixture.values(OPS)).containsEntry("telemetry.s", "60").containsEntry("remote.admin", "yes");
    }

    @Test
    void rollbackDoesNotSwitchItOnAgain() {
        link.ask("set", ANY_CHANGE);
        fixture.file(OPS, "url", "ssl://ops");
        assertForbidden("rollback", "{}");
    }

    @Test
    void rollbackDoesNotSwitchItOnWithAFileThatWasDeletedFromAfar() {
        link.ask("set", ANY_CHANGE);
        fixture.file(OPS, "url", "ssl://ops");
        assertThat(link.ask("set", "{'delete':['" + OPS + "']}")).contains("'ok':true");
        assertForbidden("rollback", "{'snapshot':1}");
    }

    @Test
    void rollbackNeitherBringsAnOldBrokerBackNorRemovesANewOne() {
        link.ask("set", ANY_CHANGE);
        fixture.file(OPS, "url", "ssl://other", "remote.admin", "yes");
        assertForbidden("rollback", "{}");
        fixture.file(OPS, "url", "ssl://ops", "remote.admin", "yes");
        fixture.file("backlight.mqtt-new", "url", "ssl://new", "remote.admin", "yes");
        assertForbidden("rollback", "{}");
    }

    @Test
    void rollbackLeavesTrustAlone() {
        link.ask("set", ANY_CHANGE);
        fixture.file("backlight.update", "trust", "/etc/renewed.pem");
        assertThat(link.ask("rollback", "{}")).contains("'ok':true");
        assertThat(fixture.values("backlight.update")).containsEntry("trust", "/etc/renewed.pem");
    }

    private void assertForbidden(String verb, String request) {
        Map<ConfigId, ConfigEntry> before = fixture.inForce();
        assertThat(link.ask(verb, request)).contains("'code':'forbidden'");
        assertThat(fixture.inForce()).isEqualTo(before);
    }
}
