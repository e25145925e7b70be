package io.backlight.cli;

import io.backlight.api.Names;

/** A display as the user names it: {@code lobby}, or {@code gw1/lobby}. The gateway is empty in the first case. */
record Target(String gateway, String display) {
    static Target parse(String text) {
        int slash = text.indexOf('/');
        return new Target(slash < 0 ? "" : name(text.substring(0, slash)), name(text.substring(slash + 1)));
    }

    /** Lets through only what can stand as one level of a topic. */
    static String name(String text) {
        Names.objection(text).ifPresent(why -> {
            throw new picocli.CommandLine.TypeConversionException(why);
        });
        return text;
    }

    boolean covers(Target other) {
        return display.equals(other.display) && (gateway.isEmpty() || gateway.equals(other.gateway));
    }

    String topic(String leaf) {
        return gateway + "/display/" + display + "/" + leaf;
    }

    @Override
    public String toString() {
        return gateway.isEmpty() || display.isEmpty() ? gateway + display : gateway + "/" + display;
    }

    /** The display that a reply or an event is about. */
    static Target of(Node message) {
        return new Target(message.get("gateway").text(), message.get("display").text());
    }
}
