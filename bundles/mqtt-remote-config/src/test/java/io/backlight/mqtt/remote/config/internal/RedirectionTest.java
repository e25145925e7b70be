package io.backlight.mqtt.remote.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A proxy or a further url must not bring a caller a secret that it does not know. */
class RedirectionTest {
    private RemoteConfigFixture fixture;
    private RemoteConfigFixture.Link link;

    @BeforeEach
    void start(@TempDir Path folder) {
        fixture = new RemoteConfigFixture(folder);
        fixture.file("backlight.mqtt-stored", "url", "tcp://a", "password", "s3cret", "proxy", "http://me:s3cret@p:1");
        fixture.file("backlight.sparkplug-filed", "url", "tcp://b", "password.file", "/etc/p");
        fixture.file("backlight.mqtt-token", "url", "ws://c/mqtt?token=s3cret", "proxy", "me:s3cret@//s3cret@q:1");
        fixture.boot();
        link = fixture.connect("main");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'backlight.mqtt-stored':{'proxy':'http://x'}",
                "'backlight.mqtt-stored':{' Proxy':'http://x','password':'********'}",
                "'backlight.mqtt-stored':{'proxy':null}",
                "'backlight.mqtt-stored':{'url':'tcp://a, tcp://x'}",
                "'backlight.sparkplug-filed':{'proxy':'http://x','password':'mine'}",
                "'backlight.sparkplug-filed':{'url':'tcp://b, tcp://x'}",
                "'backlight.mqtt-token':{'proxy':'http://x'}",
                "'backlight.mqtt-token':{'proxy':'http://x','url':'ws://c/mqtt?********'}",
                "'backlight.mqtt-token':{'proxy':'http://x','url':'ws://c/mqtt?token=mine','tls.pkcs12':'f'}",
                "'backlight.mqtt-token':{'tls.password.file':'/etc/p'}"
            })
    void isForbidden(String edit) {
        var before = fixture.inForce();

        assertThat(link.ask("set", "{'set':{" + edit + "}}"))
                .contains("'code':'forbidden'")
                .doesNotContain("s3cret");
        assertThat(fixture.inForce()).isEqualTo(before);
    }

    @Test
    void aProxysLoginIsMaskedAndDoesNotMoveToAnotherProxy() {
        assertThat(link.ask("get", "{}"))
                .contains("'http://********@p:1'", "'********@q:1'")
                .doesNotContain("s3cret");

        assertThat(link.ask(
                        "set", "{'set':{'backlight.mqtt-stored':{'proxy':'http://********@x:1','password':'mine'}}}"))
                .contains("holds the mask");
    }

    @Test
    void aProxyCanBeChangedTogetherWithThePassword() {
        link.ask("set", "{'set':{'backlight.mqtt-stored':{'proxy':'http://x','password':'mine'}}}");

        assertThat(fixture.values("backlight.mqtt-stored"))
                .containsEntry("proxy", "http://x")
                .containsEntry("password", "mine");
    }
}
