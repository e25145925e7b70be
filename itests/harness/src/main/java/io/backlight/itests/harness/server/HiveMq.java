package io.backlight.itests.harness.server;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;

/** HiveMQ's Community Edition, which needs only the JDK. It keeps nothing across a restart. */
public final class HiveMq extends Broker {
    public static HiveMq started() {
        HiveMq broker = new HiveMq();
        broker.start();
        return broker;
    }

    /**
     * From now on forbids, to every client, just what begins like one of these: {@code publish a/b} or
     * {@code subscribe a/+}.
     */
    public void forbid(String... acts) {
        Sandbox.write(folder().resolve("forbidden"), acts);
    }

    @Override
    Child launch() {
        Path target = Checkout.root().resolve("itests/hivemq/target");
        String libraries = Sandbox.io(() -> Files.readString(Checkout.find(target, "classpath.txt")));
        ProcessBuilder command = new ProcessBuilder(
                Checkout.java(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dhivemq.home=" + folder(),
                "-cp",
                target.resolve("classes") + File.pathSeparator + libraries.strip(),
                "io.backlight.itests.hivemq.HiveMqServer",
                Integer.toString(port()),
                folder().toString());
        Child child = new Child("hivemq", command.directory(folder().toFile()));
        child.awaitLog("The broker is listening");
        return child;
    }
}
