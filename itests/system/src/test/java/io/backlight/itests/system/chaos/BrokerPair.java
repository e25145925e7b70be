package io.backlight.itests.system.chaos;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.system.mqtt.Pki;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/**
 * Two brokers, each behind a {@link BrokerFront} that speaks TLS. One at a time lets the gateway in. The hub is on the
 * first, to which the second bridges its events.
 */
final class BrokerPair implements AutoCloseable {
    private static final String PROBE = "chaos/bridge";
    private static final String KEY_PASSWORD = "chaos";

    private final Pki pki = new Pki();
    private final List<Mosquitto> brokers;
    private final List<BrokerFront> fronts;
    private final List<TestClient> clients = new ArrayList<>();
    private int inUse;

    BrokerPair() {
        Mosquitto first = Mosquitto.started("persistence true");
        Mosquitto second = Mosquitto.started(
                "persistence true",
                "connection to-first",
                "address " + Sandbox.LOOPBACK + ":" + first.port(),
                "restart_timeout 1",
                "notifications false",
                "topic backlight/+/events out 1",
                "topic " + PROBE + " out 1");
        brokers = List.of(first, second);
        SSLContext tls = Sandbox.io(this::serverIdentity);
        fronts = brokers.stream()
                .map(broker -> new BrokerFront(tls, broker.port()))
                .toList();
        brokers.forEach(broker -> clients.add(TestClient.connect(broker.url(), PROBE)));
        awaitBridge();
        front().admit(true);
    }

    String hubUrl() {
        return brokers.get(0).url();
    }

    /** The keys of a connection to both. */
    String gatewaySettings() {
        return String.join(
                "\n",
                "url = " + fronts.get(0).url() + ", " + fronts.get(1).url(),
                "tls.ca = " + pki.file("ca.crt"),
                "reconnect.max.s = 1",
                "keep.alive.s = 4",
                "connect.timeout.s = 4");
    }

    /** Of the broker that the gateway can use. */
    BrokerFront front() {
        return fronts.get(inUse);
    }

    /** At the broker that the gateway can use. */
    TestClient client() {
        return clients.get(inUse);
    }

    void failOver() {
        front().admit(false);
        front().cut();
        // A bridge that lagged would put events out of order by no fault of the gateway's.
        awaitBridge();
        inUse = 1 - inUse;
        front().admit(true);
    }

    void restartTheOneInUse() {
        brokers.get(inUse).restart();
        clients.set(inUse, TestClient.connect(brokers.get(inUse).url(), PROBE)).close();
        awaitBridge();
    }

    @Override
    public void close() {
        clients.forEach(TestClient::close);
        fronts.forEach(BrokerFront::close);
        brokers.forEach(Mosquitto::close);
    }

    private void awaitBridge() {
        String probe = UUID.randomUUID().toString();
        int mark = clients.get(0).mark();
        clients.get(1).publish(PROBE, probe);
        clients.get(0).await(mark, PROBE, probe);
    }

    private SSLContext serverIdentity() throws GeneralSecurityException, IOException {
        pki.authority("ca");
        pki.issue("broker", Pki.EC, "ca", 2, "subjectAltName=IP:" + Sandbox.LOOPBACK);
        pki.openssl("pkcs12 -export -in broker.crt -inkey broker.key -out broker.p12 -passout pass:" + KEY_PASSWORD);
        char[] password = KEY_PASSWORD.toCharArray();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(pki.file("broker.p12").toFile(), password), password);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        return tls;
    }
}
