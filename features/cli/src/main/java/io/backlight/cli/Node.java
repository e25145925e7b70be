package io.backlight.cli;

import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A JSON value from the network. What is missing or of another type reads as empty, so no message breaks a listing. */
record Node(Object value) {
    static final Node MISSING = new Node(Json.Null.VALUE);

    static Node parse(byte[] payload) {
        try {
            return new Node(Json.parseObject(payload));
        } catch (JsonException e) {
            return MISSING;
        }
    }

    boolean isPresent() {
        return !(value instanceof Json.Null);
    }

    Node get(String member) {
        return value instanceof Map<?, ?> members && members.containsKey(member)
                ? new Node(members.get(member))
                : MISSING;
    }

    Map<String, Node> members() {
        Map<String, Node> nodes = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> members) {
            members.forEach((name, member) -> nodes.put(name.toString(), new Node(member)));
        }
        return nodes;
    }

    List<Node> items() {
        return value instanceof List<?> items ? items.stream().map(Node::new).toList() : List.of();
    }

    List<String> texts() {
        return items().stream().map(Node::text).toList();
    }

    boolean isTrue() {
        return value.equals(true);
    }

    /** A string, number or boolean as text. */
    String text() {
        return value instanceof String || value instanceof Number || value instanceof Boolean ? value.toString() : "";
    }

    String json() {
        return new String(Json.write(value), StandardCharsets.UTF_8);
    }
}
