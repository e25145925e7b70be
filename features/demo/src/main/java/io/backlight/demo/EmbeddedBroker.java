package io.backlight.demo;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;

/** An MQTT 5 broker in memory, with no login, on one loopback port that takes both TCP and WebSocket. */
public final class EmbeddedBroker {
    private final ActiveMQServer server;

    EmbeddedBroker(int port, Path folder) throws Exception {
        Configuration configuration = new ConfigurationImpl()
                .setPersistenceEnabled(false)
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .addAcceptorConfiguration(
                        "mqtt", "tcp://127.0.0.1:" + port + "?protocols=MQTT;useEpoll=false;useKQueue=false");
        configuration.setBrokerInstance(folder.toFile());
        server = ActiveMQServers.newActiveMQServer(configuration);
        server.start();
        if (!server.isActive()
                || !server.getRemotingService().getAcceptor("mqtt").isStarted()) {
            server.stop();
            throw new IOException("the broker cannot listen on port " + port);
        }
    }

    void stop() throws Exception {
        server.stop();
    }

    /** Runs the broker alone until its standard input ends, for tests. The arguments are a port and a folder. */
    public static void main(String[] arguments) throws Exception {
        EmbeddedBroker broker = new EmbeddedBroker(Integer.parseInt(arguments[0]), Path.of(arguments[1]));
        System.out.println("The broker is listening");
        System.in.transferTo(OutputStream.nullOutputStream());
        broker.stop();
    }
}
