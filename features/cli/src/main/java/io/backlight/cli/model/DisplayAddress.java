package io.backlight.cli.model;

import io.backlight.api.Names;
import io.backlight.fleet.JsonValue;

/** A display as the user names it: {@code lobby}, or {@code gw1/lobby}. The gateway is empty in the first case. */
public record DisplayAddress(String gateway, String display) {
    public static DisplayAddress parse(String text) {
        int slash = text.indexOf('/');
        return new DisplayAddress(slash < 0 ? "" : name(text.substring(0, slash)), name(text.substring(slash + 1)));
    }

    /** Lets through only what can stand as one level of a topic. */
    static String name(String text) {
        Names.objection(text).ifPresent(why -> {
            throw new picocli.CommandLine.TypeConversionException(why);
        });
        return text;
    }

    public boolean covers(DisplayAddress other) {
        return display.equals(other.display) && (gateway.isEmpty() || gateway.equals(other.gateway));
    }

    public String topic(String leaf) {
        return gateway + "/display/" + display + "/" + leaf;
    }

    @Override
    public String toString() {
        return gateway.isEmpty() || display.isEmpty() ? gateway + display : gateway + "/" + display;
    }

    /** The display that a reply or an event is about. */
    public static DisplayAddress of(JsonValue message) {
        return new DisplayAddress(
                message.get("gateway").text(), message.get("display").text());
    }
}
