package io.backlight.itests.hub;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The packaged hub with a client certificate. */
class HubCertificateIT {
    static final String METRIC = "backlight_hub_certificate_end_timestamp_seconds";

    /** It speaks no TLS: the end is told also while the broker does not let the hub in. */
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    private final Path certificate = Sandbox.folder("certificate").resolve("hub.pem");
    private final Path key = certificate.resolveSibling("hub.key");

    @Test
    void itsEndIsAMetricThatFollowsARenewal() throws Exception {
        double end = certify(2);
        String url = "mqtts://" + Sandbox.LOOPBACK + ":" + broker.port();
        try (HubProcess hub =
                new HubProcess(url, "--tls-cert", certificate.toString(), "--tls-key", key.toString()).launch()) {
            assertThat(hub.metric(METRIC)).isEqualTo(end);
            Sandbox.write(certificate, "half-written");
            assertThat(hub.metric(METRIC)).isEqualTo(end);
            double renewed = certify(90);
            assertThat(hub.metric(METRIC)).isEqualTo(renewed);
        }
    }

    /** Gives the new certificate's end as the metric does. */
    private double certify(int days) throws Exception {
        String command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=hub"
                + " -keyout hub.key -out hub.pem -days " + days;
        Child.Result made = Child.run(new ProcessBuilder(command.split(" ", -1))
                .directory(key.getParent().toFile()));
        assertThat(made.status()).as(made.output()).isZero();
        try (InputStream pem = Files.newInputStream(certificate)) {
            var read = (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(pem);
            return (double) read.getNotAfter().toInstant().getEpochSecond();
        }
    }
}
