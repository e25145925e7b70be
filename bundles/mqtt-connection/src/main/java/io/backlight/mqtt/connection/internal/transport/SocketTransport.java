package io.backlight.mqtt.connection.internal.transport;

import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.config.HttpProxy;
import io.backlight.mqtt.connection.internal.credentials.Credentials;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** The byte streams of one link: TCP, perhaps through a proxy, with TLS and WebSocket on top where the url says so. */
public final class SocketTransport {
    /** The two directions of an open transport. Neither is buffered. */
    public record Streams(InputStream in, OutputStream out) {}

    private final BrokerUrl url;
    private final BrokerSettings settings;
    private volatile Socket socket = new Socket();
    private volatile boolean closed;

    public SocketTransport(BrokerUrl url, BrokerSettings settings) {
        this.url = url;
        this.settings = settings;
    }

    /** Blocks until it is open, has failed or is closed. */
    public Streams open(Credentials credentials) throws IOException {
        HttpProxy proxy = settings.proxy();
        if (proxy == null) {
            connect(url.host(), url.port());
        } else {
            connectThrough(proxy);
        }
        Socket top = url.tls() ? secure(credentials) : socket;
        return url.webSocket()
                ? WebSocket.upgrade(
                        new Streams(new BufferedInputStream(top.getInputStream()), top.getOutputStream()), url)
                : new Streams(top.getInputStream(), top.getOutputStream());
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

    private void connectThrough(HttpProxy proxy) throws LinkException {
        try {
            connect(proxy.host(), proxy.port());
        } catch (IOException e) {
            String why = e instanceof UnknownHostException ? "its name is unknown" : e.getMessage();
            throw new LinkException("the proxy " + proxy + " cannot be reached (" + why + "); check 'proxy'");
        }
        ProxyTunnel.open(socket, proxy, url);
    }

    /** Tries each address, as a host may have IPv6 and IPv4 ones of which only one kind is served. */
    private void connect(String host, int port) throws IOException {
        InetAddress[] addresses = InetAddress.getAllByName(host);
        for (int i = 0; ; i++) {
            socket = new Socket();
            if (closed) {
                socket.close();
            }
            try {
                socket.setTcpNoDelay(true);
                socket.connect(
                        new InetSocketAddress(addresses[i], port),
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

    private Socket secure(Credentials credentials) throws IOException {
        try {
            SSLSocket secured = (SSLSocket)
                    credentials.tlsContext().getSocketFactory().createSocket(socket, url.host(), url.port(), true);
            SSLParameters parameters = secured.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            if (!settings.alpn().isEmpty()) {
                parameters.setApplicationProtocols(new String[] {settings.alpn()});
            }
            secured.setSSLParameters(parameters);
            secured.startHandshake();
            return secured;
        } catch (GeneralSecurityException e) {
            throw new LinkException(String.valueOf(e.getMessage()));
        }
    }
}
