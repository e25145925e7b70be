package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.mqtt.connection.internal.config.KeytoolIdentity;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.eclipse.paho.mqttv5.common.packet.MqttConnect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What Tinyproxy and Mosquitto cannot show: a proxy's odd answers, and a server that insists on an ALPN name. */
class TunnelAndAlpnTest extends ConnectionFixture {
    @Test
    void theProxyIsGivenTheBrokersNameAndMayAnswerInSteps() throws Exception {
        open("url", "tcp://broker.invalid", "proxy", "http://me:secret@" + broker.address());

        List<String> request = answer("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.0 200 OK\nVia: x\n\n");
        broker.read(MqttConnect.class);
        broker.write(PLAIN_CONNACK);

        assertThat(calls.take()).isEqualTo("connected");
        assertThat(request)
                .containsExactly(
                        "CONNECT broker.invalid:1883 HTTP/1.1",
                        "Host: broker.invalid:1883",
                        "Proxy-Authorization: Basic bWU6c2VjcmV0");
    }

    @ParameterizedTest
    @CsvSource({"HTTP/1.1 407 me:secret is wrong, refused the login (HTTP 407)", "SSH-2.0 secret, gave no HTTP answer"})
    void whatAProxySaysIsNotRepeated(String status, String cause) throws Exception {
        open("url", "tcp://broker.invalid", "proxy", "http://me:secret@" + broker.address());

        answer(status + "\r\n\r\n");

        awaitLog("the proxy " + broker.address(), cause);
        assertThat(log).noneMatch(line -> line.contains("secret"));
    }

    @Test
    void aProxyThatIsAwayIsNamed() throws Exception {
        ScriptedBroker absent = new ScriptedBroker();
        absent.close();

        open("proxy", absent.address());

        awaitLog("the proxy " + absent.address() + " cannot be reached");
    }

    @Test
    void theAlpnNameIsOfferedAndItsRefusalIsNamed(@TempDir Path folder) throws Exception {
        char[] passphrase = KeytoolIdentity.PASSPHRASE.toCharArray();
        KeyStore store = KeyStore.getInstance(
                KeytoolIdentity.make(folder.resolve("broker.p12"), 2).toFile(), passphrase);
        Path ca =
                Files.write(folder.resolve("ca.der"), store.getCertificate("a").getEncoded());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, passphrase);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        open("url", "ssl://" + broker.address(), "tls.ca", ca.toString(), "tls.alpn", "x-amzn-mqtt-ca");

        assertThatThrownBy(() -> handshake(context, "h2")).isInstanceOf(SSLException.class);
        awaitLog("the broker refused the ALPN name");
        assertThat(handshake(context, "x-amzn-mqtt-ca")).isEqualTo("x-amzn-mqtt-ca");
    }

    private String handshake(SSLContext context, String only) throws Exception {
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket(broker.accept(), null, false);
        socket.setHandshakeApplicationProtocolSelector((same, offered) -> offered.contains(only) ? only : null);
        socket.startHandshake();
        return socket.getApplicationProtocol();
    }

    private List<String> answer(String text) throws Exception {
        Socket client = broker.accept();
        List<String> request = new BufferedReader(
                        new InputStreamReader(client.getInputStream(), StandardCharsets.US_ASCII))
                .lines()
                .takeWhile(line -> !line.isEmpty())
                .toList();
        client.getOutputStream().write(text.getBytes(StandardCharsets.US_ASCII));
        return request;
    }
}
