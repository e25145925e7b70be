package io.backlight.itests.archive;

import java.util.Map;

/** The component of the bundles that {@link Jars#greeter} makes. It tells the gateway's console when it runs. */
public final class Greeter {
    public void activate(Map<String, Object> properties) {
        if (properties.get("mark").equals("throwing")) {
            throw new IllegalStateException("cannot greet");
        }
        System.out.println("greeter up: " + properties.get("mark"));
    }

    public void deactivate(Map<String, Object> properties) {
        System.out.println("greeter down: " + properties.get("mark"));
    }
}
