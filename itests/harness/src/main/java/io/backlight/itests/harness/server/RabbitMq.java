package io.backlight.itests.harness.server;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * RabbitMQ with its MQTT plugin and no other listener, all on loopback. It is taken from the conda prefix that
 * {@code RABBITMQ_PREFIX} names, or from where {@code .ci/run} installs it.
 */
public final class RabbitMq extends Broker {
    private final int portMapperPort = Sandbox.freePort();
    private final int nodePort = Sandbox.freePort();
    private @Nullable Child portMapper;
    private int webSocketPort;
    private String definitions = "";

    public static RabbitMq started() {
        RabbitMq broker = new RabbitMq();
        broker.start();
        return broker;
    }

    /** Also takes MQTT over WebSocket on that port, at the path {@code /ws}. */
    public static RabbitMq startedWithWebSocket(int port) {
        RabbitMq broker = new RabbitMq();
        broker.webSocketPort = port;
        broker.start();
        return broker;
    }

    /** Also has a user, with its name for a password, who may publish only to the topics under one first level. */
    public static RabbitMq startedWithConfinedUser(String user, String firstLevel) {
        RabbitMq broker = new RabbitMq();
        broker.definitions = """
                {"vhosts": [{"name": "/"}],
                 "users": [{"name": "guest", "password": "guest", "tags": []},
                           {"name": "%1$s", "password": "%1$s", "tags": []}],
                 "permissions": [{"user": "guest", "vhost": "/", "configure": ".*", "write": ".*", "read": ".*"},
                                 {"user": "%1$s", "vhost": "/", "configure": ".*", "write": ".*", "read": ".*"}],
                 "topic_permissions": [
                   {"user": "%1$s", "vhost": "/", "exchange": "amq.topic", "write": "^%2$s[.]", "read": ".*"}]}
                """.formatted(user, firstLevel);
        broker.start();
        return broker;
    }

    @Override
    Child launch() {
        // Left to Erlang, this would be a daemon that listens everywhere and outlives the test.
        if (portMapper == null) {
            portMapper = new Child("epmd", command("bin/epmd", "-d"));
            portMapper.awaitLog("epmd running");
        }
        Child child = new Child("rabbitmq", command("lib/rabbitmq/sbin/rabbitmq-server"));
        child.awaitLog("Server startup complete");
        return child;
    }

    @Override
    public void close() {
        super.close();
        if (portMapper != null) {
            portMapper.close();
        }
    }

    private ProcessBuilder command(String program, String... arguments) {
        Path prefix = Path.of(Objects.requireNonNullElse(
                System.getenv("RABBITMQ_PREFIX"), System.getProperty("user.home") + "/.cache/backlight/rabbitmq"));
        if (!Files.isExecutable(prefix.resolve(program))) {
            throw new IllegalStateException("there is no RabbitMQ in " + prefix + "; .ci/run shows how to install it");
        }
        Path config = Sandbox.write(
                folder().resolve("rabbitmq.conf"),
                "listeners.tcp = none",
                "mqtt.listeners.tcp.1 = " + Sandbox.LOOPBACK + ":" + port(),
                "distribution.listener.interface = " + Sandbox.LOOPBACK,
                definitions.isEmpty()
                        ? ""
                        : "load_definitions = " + Sandbox.write(folder().resolve("definitions.json"), definitions),
                webSocketPort == 0
                        ? ""
                        : "web_mqtt.tcp.ip = " + Sandbox.LOOPBACK + "\nweb_mqtt.tcp.port = " + webSocketPort);
        Path plugins = Sandbox.write(
                folder().resolve("enabled_plugins"),
                webSocketPort == 0 ? "[rabbitmq_mqtt]." : "[rabbitmq_mqtt,rabbitmq_web_mqtt].");
        ProcessBuilder builder = new ProcessBuilder(prefix.resolve(program).toString()).directory(folder().toFile());
        builder.command().addAll(List.of(arguments));
        Map<String, String> environment = builder.environment();
        environment.put("PATH", prefix.resolve("bin") + ":" + System.getenv("PATH"));
        environment.put("HOME", folder().toString());
        environment.put("ERL_EPMD_ADDRESS", Sandbox.LOOPBACK);
        environment.put("ERL_EPMD_PORT", Integer.toString(portMapperPort));
        environment.put("ERL_AFLAGS", "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}");
        environment.put("RABBITMQ_NODENAME", "rabbit@localhost");
        environment.put("RABBITMQ_DIST_PORT", Integer.toString(nodePort));
        environment.put("RABBITMQ_CONFIG_FILE", config.toString());
        environment.put("RABBITMQ_ENABLED_PLUGINS_FILE", plugins.toString());
        environment.put("RABBITMQ_MNESIA_BASE", folder().resolve("data").toString());
        environment.put("RABBITMQ_LOG_BASE", folder().toString());
        environment.put("RABBITMQ_LOGS", "-");
        return builder;
    }
}
