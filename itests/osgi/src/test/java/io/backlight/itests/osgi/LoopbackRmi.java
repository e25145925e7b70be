package io.backlight.itests.osgi;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.rmi.server.RMISocketFactory;

/** Keeps the RMI ports through which Pax Exam drives Karaf on loopback. Karaf's JVM loads it as an agent. */
public final class LoopbackRmi extends RMISocketFactory {
    public static void premain(String ignored) throws IOException {
        System.setProperty(
                "java.rmi.server.hostname", InetAddress.getLoopbackAddress().getHostAddress());
        if (getSocketFactory() == null) {
            setSocketFactory(new LoopbackRmi());
        }
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return new Socket(InetAddress.getLoopbackAddress(), port);
    }

    @Override
    public ServerSocket createServerSocket(int port) throws IOException {
        return new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    }
}
