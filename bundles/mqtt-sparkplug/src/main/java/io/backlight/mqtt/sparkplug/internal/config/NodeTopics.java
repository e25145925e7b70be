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

    public String of(String messageType) {
        return NAMESPACE + group + "/" + messageType + "/" + node;
    }

    public String of(String messageType, String device) {
        return of(messageType) + "/" + device;
    }
}
