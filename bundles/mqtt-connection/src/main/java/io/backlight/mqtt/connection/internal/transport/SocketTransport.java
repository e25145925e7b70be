package io.backlight.mqtt.connection.internal.transport;

import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.credentials.Credentials;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.time.Duration;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** The byte streams of one link: TCP, with TLS and WebSocket on top where the url says so. */
public final class SocketTransport {
    /** The two directions of an open transport. */
    public record Streams(InputStream in, OutputStream out) {}

    private final BrokerUrl url;
    private final Duration connectTimeout;
    private volatile Socket socket = new Socket();
    private volatile boolean closed;

    public SocketTransport(BrokerUrl url, Duration connectTimeout) {
        this.url = url;
        this.connectTimeout = connectTimeout;
    }

    /** Blocks until it is open, has failed or is closed. */
    public Streams open(Credentials credentials) throws IOException {
        connect(InetAddress.getAllByName(url.host()));
        Socket top = url.tls() ? secure(credentials) : socket;
        Streams streams = new Streams(new BufferedInputStream(top.getInputStream()), top.getOutputStream());
        return url.webSocket() ? WebSocket.upgrade(streams, url) : streams;
    }

    /** Closes beneath TLS, whose own closing can wait on a dead peer. Every blocked read and write fails. */
    public void close() {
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
                        new InetSocketAddress(addresses[i], url.port()),
                        (int) connectTimeout.toMillis() / addresses.length);
                return;
            } catch (IOException e) {
                socket.close();
                if (i == addresses.length - 1) {
                    throw e;
                }
            }
        }
    }

    private Socket secure(Credentials credentials) throws IOException {
        try {
            SSLSocket secured = (SSLSocket)
                    credentials.tlsContext().getSocketFactory().createSocket(socket, url.host(), url.port(), true);
            SSLParameters parameters = secured.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            secured.setSSLParameters(parameters);
            secured.startHandshake();
            return secured;
        } catch (GeneralSecurityException e) {
            throw new LinkException(String.valueOf(e.getMessage()));
        }
    }
}
