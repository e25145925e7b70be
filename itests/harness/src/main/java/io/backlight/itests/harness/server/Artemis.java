package io.backlight.itests.harness.server;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;

/** The demo's broker, which needs only the JDK. It keeps nothing across a restart. */
public final class Artemis extends Broker {
    public static Artemis started() {
        Artemis broker = new Artemis();
        broker.start();
        return broker;
    }

    @Override
    Child launch() {
        Child child = new Child(
                "artemis",
                new ProcessBuilder(
                        Checkout.java(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        Checkout.root().resolve("features/demo/target/demo.jar").toString(),
                        "io.backlight.demo.EmbeddedBroker",
                        Integer.toString(port()),
                        folder().toString()));
        child.awaitLog("The broker is listening");
        return child;
    }
}
