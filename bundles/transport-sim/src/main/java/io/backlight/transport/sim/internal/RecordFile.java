package io.backlight.transport.sim.internal;

import io.backlight.support.json.Json;
import io.backlight.transport.sim.internal.board.BestEffortFile;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Appends a line of JSON to a file for each change of light and each request, so that it outlasts the process. */
final class RecordFile implements BoardListener, AutoCloseable {
    private final String bus;
    private final BestEffortFile file;

    RecordFile(String bus, Path path) {
        this.bus = bus;
        file = new BestEffortFile(path, "the record of simulated bus " + bus);
    }

    @Override
    public void started(Light light) {
        append("start", members(light));
    }

    @Override
    public void lightChanged(Light light) {
        append("light", members(light));
    }

    @Override
    public void requested(Light light, Map<String, Object> request) {
        Map<String, Object> members = members(light);
        members.put("request", request);
        append("request", members);
    }

    @Override
    public void portsClashed() {
        append("ports-clashed", Map.of());
    }

    @Override
    public void close() {
        file.close();
    }

    private static Map<String, Object> members(Light light) {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("at", light.at());
        members.put("chip", light.member());
        members.put("light", light.level());
        members.put("lit", light.lit());
        return members;
    }

    private void append(String event, Map<String, Object> members) {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("time", Instant.now());
        line.put("bus", bus);
        line.put("event", event);
        line.putAll(members);
        byte[] json = Json.write(line);
        byte[] bytes = Arrays.copyOf(json, json.length + 1);
        bytes[json.length] = '\n';
        file.append(bytes);
    }
}
