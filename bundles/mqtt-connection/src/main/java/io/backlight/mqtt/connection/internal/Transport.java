package io.backlight.mqtt.connection.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Optional;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** The byte streams of one link: TCP, with TLS and WebSocket on top where the url says so. */
final class Transport {
    /** The two directions of an open transport. */
    record Streams(InputStream in, OutputStream out) {}

    private final BrokerSettings settings;
    private volatile Socket socket = new Socket();
    private volatile boolean closed;
    private volatile @Nullable ClientIdentity identity;

    Transport(BrokerSettings settings) {
        this.settings = settings;
    }

    /** Blocks until it is open, has failed or is closed. */
    Streams open() throws IOException {
        BrokerUrl url = settings.url();
        connect(InetAddress.getAllByName(url.host()));
        Socket top = url.tls() ? secure(url) : socket;
        Streams streams = new Streams(new BufferedInputStream(top.getInputStream()), top.getOutputStream());
        return url.webSocket() ? WebSocket.upgrade(streams, url) : streams;
    }

    /** What is wrong with the dates of the certificate that was offered, which a broker seldom says itself. */
    Optional<String> identityObjection() {
        return Optional.ofNullable(identity).flatMap(offered -> offered.datesObjection(Instant.now()));
    }

    /** Closes beneath TLS, whose own closing can wait on a dead peer. Every blocked read and write fails. */
    void close() {
        closed = true;
        try {
            socket.close();
        } catch (IOException alreadyBroken) {
            // The descriptor is released all the same.
        }
    }

    /** Tries each address, as a host may have IPv6 and IPv4 ones of which only one kind is served. */
    private void connect(InetAddress[] addresses) throws IOException {
        for (int i = 0; ; i++) {
            socket = new Socket();
            if (closed) {
                socket.close();
            }
            try {
                socket.setTcpNoDelay(true);
                socket.connect(
                        new InetSocketAddress(addresses[i], settings.url().port()),
                        (int) settings.connectTimeout().toMillis() / addresses.length);
                return;
            } catch (IOException e) {
                socket.close();
                if (i == addresses.length - 1) {
                    throw e;
                }
            }
        }
    }

    private Socket secure(BrokerUrl url) throws IOException {
        try {
            identity = settings.tls().identity();
            SSLSocket secured = (SSLSocket) settings.tls()
                    .context(identity)
                    .getSocketFactory()
                    .createSocket(socket, url.host(), url.port(), true);
            SSLParameters parameters = secured.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            secured.setSSLParameters(parameters);
            secured.startHandshake();
            return secured;
        } catch (NamedFile.Unusable | GeneralSecurityException e) {
            throw new LinkException(String.valueOf(e.getMessage()));
        }
    }
}
