package io.backlight.mqtt.sparkplug.internal;

/** The topics of one edge node. */
record Topics(String group, String node) {
    private static final String NAMESPACE = "spBv1.0/";

    static String state(String host) {
        return NAMESPACE + "STATE/" + host;
    }

    String of(String messageType) {
        return NAMESPACE + group + "/" + messageType + "/" + node;
    }

    String of(String messageType, String device) {
        return of(messageType) + "/" + device;
    }
}
