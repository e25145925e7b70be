package io.backlight.mqtt.connection.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.Settings;
import io.backlight.mqtt.connection.internal.credentials.Login;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BrokerSettingsTest {
    @TempDir
    Path folder;

    private Settings settings;

    @ParameterizedTest
    @CsvSource({
        "tcp://Broker.example, mqtt://broker.example:1883",
        "MQTT://my_broker:1884/, mqtt://my_broker:1884",
        "ssl://10.0.0.1, mqtts://10.0.0.1:8883",
        "mqtts://[::1]:8884, mqtts://[::1]:8884",
        "ws://host, ws://host:80/mqtt",
        "wss://host/broker?token=secret, wss://host:443/broker"
    })
    void readsEachFormOfUrl(String given, String normal) {
        assertThat(read("url", given).urls()).singleElement().hasToString(normal);
        assertThat(settings.problems()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "host:1883, like tcp://host:1883",
        "http://host?token=secret, like tcp://host:1883",
        "tcp://host:70000, 1 to 65535",
        "tcp://host/topic, has a path",
        "tcp://me:secret@host, holds a login",
        "'tcp://a, b:1883', like tcp://host:1883",
        "'tcp://a,', like tcp://host:1883",
        "'tcp://a, mqtt://A:1883', names a server twice",
        "ssl://my_broker:8883, an underscore in the host name",
        "'', is missing"
    })
    void refusesABadUrlWithoutShowingSecrets(String given, String remedy) {
        read("url", given);

        assertThat(problem()).contains("url: ", remedy).doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
    void readsAPasswordFileAsTyped(String encoding) throws Exception {
        String mark = encoding.equals("UTF-8") ? "\uFEFF" : "";
        Files.writeString(folder.resolve("pw"), mark + " p$#\\ä \r\n", Charset.forName(encoding));

        Login login = read("url", "tcp://h", "password.file", "pw").login();

        assertThat(new String(login.secret(), StandardCharsets.UTF_8)).isEqualTo(" p$#\\ä ");
    }

    @Test
    void readsAListButLeavesACommaInAPathAlone() {
        assertThat(read("url", "tcp://a,ssl://b , ws://c/x,y").urls())
                .map(BrokerUrl::toString)
                .containsExactly("mqtt://a:1883", "mqtts://b:8883", "ws://c:80/x,y");
    }

    @Test
    void aListThatStartsElsewhereKeepsItsRound() {
        assertThat(read("url", "tcp://a, tcp://b, tcp://c").startingAt(1).urls())
                .map(BrokerUrl::host)
                .containsExactly("b", "c", "a");
    }

    @Test
    void neverPrintsThePassword() {
        assertThat(read("url", "tcp://h", "password", "secret").toString()).doesNotContain("secret");
    }

    @ParameterizedTest
    @CsvSource({
        "tls.ca, absent, does not exist",
        "tls.ca, ., is not a plain file",
        "tls.ca, junk, holds no certificate",
        "tls.cert, damaged, or a damaged one",
        "tls.cert, -----BEGIN PRIVATE KEY----- secret, the pasted text",
        "password.file, secret, not the password itself",
        "password.file, junk/secret, not the password itself",
        "password.file, /secret, not the password itself",
        "password.file, empty, must hold the password"
    })
    void namesWhatIsWrongWithAFileButNotItsContent(String key, String file, String cause) throws IOException {
        Files.writeString(folder.resolve("junk"), "secret");
        Files.writeString(folder.resolve("empty"), "\n");
        Files.writeString(folder.resolve("damaged"), "-----BEGIN CERTIFICATE-----\nsecret\n-----END CERTIFICATE-----");

        read("url", "ssl://h", key, file);

        assertThat(problem()).contains(key + ": ", cause).doesNotContain("secret");
    }

    @Test
    void aPassphraseInPlaceOfItsFilesNameIsNotShown() throws IOException {
        Files.writeString(folder.resolve("keys.p12"), "junk");
        read("url", "ssl://h", "tls.pkcs12", "keys.p12", "tls.password.file", "secret");
        assertThat(problem())
                .contains("tls.password.file: ", "not the password itself")
                .doesNotContain("secret");
    }

    @Test
    void refusesKeysThatContradictEachOther() {
        read("url", "tcp://h", "tls.ca", "ca.pem");
        assertThat(problem()).contains("the url is not encrypted");

        read("url", "ssl://a, tcp://b", "tls.ca", "ca.pem");
        assertThat(problem()).contains("the url is not encrypted");
        read("url", "ssl://h", "tls.key", "key.pem");
        assertThat(problem()).contains("tls.cert: is missing");

        read("url", "tcp://h", "password", "a", "password.file", "b");
        assertThat(problem()).contains("keep one of the two");
    }

    @ParameterizedTest
    @CsvSource({
        "http://Proxy:3128/, proxy:3128, ''",
        "proxy:8080, proxy:8080, ''",
        "http://[::1], [::1]:80, ''",
        "http://me:p%25+@:x@proxy:1, proxy:1, me:p%+@:x",
        "me@proxy:1, proxy:1, me:"
    })
    void readsEachFormOfProxy(String given, String address, String login) {
        HttpProxy proxy = read("url", "tcp://h", "proxy", given).proxy();

        assertThat(proxy).hasToString(address);
        assertThat(Base64.getDecoder().decode(proxy.authorization().replace("Basic ", "")))
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(login);
    }

    @ParameterizedTest
    @CsvSource({
        "proxy, socks5://me:secret@h:1, must begin with http://",
        "proxy, http://me:secret, like http://host:3128",
        "proxy, http://me:%secret@h, write it as %25",
        "proxy, http://me:secret@h:0, 1 to 65535",
        "tls.alpn, 'mqtt, h2', one name",
        "tls.warn.days, -1, 3650",
        "tls.password.file, pw, would do nothing without",
        "tls.pkcs12, junk, is not a whole PKCS#12 file"
    })
    void refusesABadWayOutWithoutShowingSecrets(String key, String value, String remedy) throws IOException {
        Files.writeString(folder.resolve("junk"), "secret");

        read("url", "ssl://h", key, value);

        assertThat(problem()).contains(key + ": ", remedy).doesNotContain("secret");
    }

    private String problem() {
        assertThat(settings.problems()).hasSize(1);
        return settings.problems().get(0).toString();
    }

    private BrokerSettings read(String... keysAndValues) {
        settings = ConnectionSettingsFixture.of(keysAndValues);
        return BrokerSettings.read(settings, folder);
    }
}
