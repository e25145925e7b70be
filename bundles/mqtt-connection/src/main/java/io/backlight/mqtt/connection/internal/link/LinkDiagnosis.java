package io.backlight.mqtt.connection.internal.link;

import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import java.io.EOFException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Says why a link ended, and what to do about it. */
public final class LinkDiagnosis {
    private LinkDiagnosis() {}

    /** Whether the other end closed the connection and gave no reason. */
    public static boolean isHangUp(Throwable cause) {
        Throwable root = chain(cause).reduce((outer, inner) -> inner).orElse(cause);
        return root instanceof EOFException || root.getClass() == SocketException.class;
    }

    public static String of(Throwable cause, BrokerUrl url, boolean wasUp) {
        Throwable root = chain(cause).reduce((outer, inner) -> inner).orElse(cause);
        String detail = Objects.requireNonNullElse(root.getMessage(), root.toString());
        if (root instanceof LinkException) {
            return detail;
        }
        if (root instanceof UnknownHostException) {
            return "the host " + url.host() + " is unknown; check the url and the name server";
        }
        if (root instanceof ConnectException) {
            return detail + "; check that the broker runs and listens there";
        }
        if (isHangUp(cause)) {
            return wasUp ? "the broker closed the connection" : hangUpBeforeAnswer(url);
        }
        return has(cause, SSLException.class) ? ofTls(cause, url, detail) : detail;
    }

    private static String hangUpBeforeAnswer(BrokerUrl url) {
        return "the broker closed the connection without an answer ("
                + (url.tls()
                        ? "it may want another client certificate in 'tls.cert', or may not speak TLS on this port"
                        : "it may want TLS or another scheme on this port")
                + "; a broker that speaks only MQTT 3.1.1, and not MQTT 5, may do this too)";
    }

    private static String ofTls(Throwable cause, BrokerUrl url, String detail) {
        if (has(cause, CertificateExpiredException.class)) {
            return "the broker's certificate has expired (" + detail + "); renew it, or correct this gateway's clock";
        }
        if (has(cause, CertificateNotYetValidException.class)) {
            return "the broker's certificate is not valid yet (" + detail + "); correct this gateway's clock";
        }
        if (has(cause, CertPathBuilderException.class) || has(cause, CertPathValidatorException.class)) {
            return "the broker's certificate is not signed by a trusted CA (" + detail
                    + "); put its authority's certificate in 'tls.ca'";
        }
        if (has(cause, CertificateException.class) && detail.matches(".*No (subject alternative|name matching).*")) {
            return "the broker's certificate is not for the host name " + url.host() + " (" + detail
                    + "); use a name from the certificate in the url";
        }
        if (detail.contains("no_application_protocol")) {
            return "the broker refused the ALPN name (" + detail + "); give the one that it expects in 'tls.alpn'";
        }
        if (detail.matches(".*Received fatal alert: .*(certificate|unknown_ca|handshake_failure|decrypt_error).*")) {
            return "the broker refused the TLS handshake (" + detail
                    + "); it needs a client certificate that it trusts, in 'tls.cert' and 'tls.key', or in 'tls.pkcs12'";
        }
        return "TLS failed (" + detail + "); check that the url's scheme fits its port";
    }

    private static boolean has(Throwable cause, Class<?> type) {
        return chain(cause).anyMatch(type::isInstance);
    }

    private static Stream<Throwable> chain(Throwable cause) {
        return Stream.iterate(cause, Objects::nonNull, Throwable::getCause).limit(16);
    }
}
