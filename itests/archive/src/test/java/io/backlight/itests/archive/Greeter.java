package io.backlight.itests.archive;

import java.util.Map;
import java.util.concurrent.Semaphore;

/** The component of the bundles that {@link GreeterJars#greeter} makes. It tells the gateway's console when it runs. */
public final class Greeter {
    public void activate(Map<String, Object> properties) throws InterruptedException {
        if (properties.get("mark").toString().startsWith("hanging")) {
            System.out.println("greeter hangs");
            if (properties.get("mark").equals("hanging deaf")) {
                new Semaphore(0).acquireUninterruptibly();
            }
            new Semaphore(0).acquire();
        }
        if (properties.get("mark").equals("throwing")) {
            throw new IllegalStateException("cannot greet");
        }
        System.out.println("greeter up: " + properties.get("mark"));
    }

    public void deactivate(Map<String, Object> properties) {
        System.out.println("greeter down: " + properties.get("mark"));
    }
}
