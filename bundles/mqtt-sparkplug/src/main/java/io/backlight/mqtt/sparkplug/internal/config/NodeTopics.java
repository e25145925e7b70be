package io.backlight.mqtt.sparkplug.internal.config;

/** The topics of one edge node. */
public record NodeTopics(String group, String node) {
    private static final String NAMESPACE = "spBv1.0/";

    public static String state(String host) {
        return NAMESPACE + "STATE/" + host;
    }

    /** A topic under those that the node may read, but to which it never subscribes: no display has that name. */
    public String unused() {
        return of("DCMD", "-");
    }

    /** The device that a DCMD is for, with its dots back where the broker has made slashes of them. */
    public String deviceOf(String topic) {
        String prefix = of("DCMD", "");
        return topic.startsWith(prefix) ? topic.substring(prefix.length()).replace('/', '.') : "";
    }

    public String of(String messageType) {
        return NAMESPACE + group + "/" + messageType + "/" + node;
    }

    public String of(String messageType, String device) {
        return of(messageType) + "/" + device;
    }
}
