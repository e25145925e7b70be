package io.backlight.mqtt.homeassistant.internal;

import io.backlight.api.Text;
import io.backlight.api.display.Control;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.fault.FaultType;
import io.backlight.support.json.Json;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * One display's device discovery message.
 *
 * <p>Every display has the same components, with those that do not apply disabled: Home Assistant keeps an entity that
 * a later message merely leaves out. No name goes into a template.
 *
 * @param gatewayTopic {@code <root>/<gateway id>}
 * @param displayTopic {@code <root>/<gateway id>/display/<name>}
 */
record DiscoveryMessage(String gatewayTopic, String displayTopic, String display, DisplayInfo info, String version) {
    private static final Pattern NOT_IN_AN_ID = Pattern.compile("[^a-zA-Z0-9_-]");
    private static final Map<FaultType, String> PROBLEMS = new EnumMap<>(Map.of(
            FaultType.CHANNEL_FAILED, "Channel failed",
            FaultType.THERMAL_SHUTDOWN, "Thermal shutdown",
            FaultType.OVERCURRENT, "Overcurrent",
            FaultType.UNREACHABLE, "Chip unreachable",
            FaultType.WRONG_CHIP, "Wrong chip",
            FaultType.FAULT, "Other fault"));

    static String topic(String prefix, String gateway, String display) {
        return prefix + "/device/" + id(gateway) + "/" + id(display) + "/config";
    }

    /** Home Assistant ignores a topic with other characters. The checksum keeps apart names that differ only in them. */
    private static String id(String name) {
        String legal = NOT_IN_AN_ID.matcher(name).replaceAll("_");
        CRC32 crc = new CRC32();
        crc.update(name.getBytes(StandardCharsets.UTF_8));
        return legal.equals(name) ? name : legal + "-" + HexFormat.of().toHexDigits((int) crc.getValue());
    }

    byte[] payload(String gateway) {
        Map<String, Object> message = new LinkedHashMap<>();
        message.put(
                "device",
                new TreeMap<>(Map.of(
                        "identifiers",
                        List.of(displayTopic),
                        "name",
                        gateway + " " + display,
                        "model",
                        info.chip(),
                        "sw_version",
                        version)));
        message.put("origin", new TreeMap<>(Map.of("name", "Backlight Gateway", "sw_version", version)));
        // Sensors need only the gateway: it is when the chip is away that they have most to say.
        message.put("availability", List.of(Map.of("topic", gatewayTopic + "/status")));
        message.put("availability_mode", "all");
        message.put("qos", 1);
        Map<String, Map<String, Object>> components = components();
        components.forEach((key, component) -> component.put("unique_id", displayTopic + "/" + key));
        message.put("components", components);
        return Json.write(message);
    }

    private Map<String, Map<String, Object>> components() {
        Map<String, Map<String, Object>> all = new LinkedHashMap<>();
        all.put("light", light());
        PROBLEMS.forEach((type, name) -> {
            String keyword = Text.keyword(type);
            all.put(keyword, problem(name, "'" + keyword + "' in value_json.faults"));
        });
        all.put(
                "derated",
                with(problem("Derated", "value_json.derated | default(false)"), "entity_category", "diagnostic"));
        all.put(
                "failed-channels",
                sensor("Failed channels", "state", "value_json.failedChannels | join(', ') or 'none'"));
        all.put(
                "current",
                with(
                        sensor("Estimated current", "state", "value_json.currentMa | default(none)"),
                        "device_class",
                        "current",
                        "unit_of_measurement",
                        "mA",
                        "state_class",
                        "measurement",
                        "enabled_by_default",
                        info.details().containsKey("rset.ohms")));
        all.put(
                "on-time",
                with(
                        counter("On-time", "value_json.onSeconds"),
                        "device_class",
                        "duration",
                        "unit_of_measurement",
                        "s"));
        all.put("starts", counter("Starts", "value_json.starts"));
        all.put("chip-resets", counter("Chip resets", "value_json.faults['chip-reset']"));
        all.put("bus-errors", counter("Bus errors", "value_json.busErrors"));
        all.put("unconfirmed-reads", counter("Unconfirmed reads", "value_json.unconfirmedReads"));
        all.put(
                "energy",
                with(
                        counter("Computed energy", "value_json.energyWh | default(none)"),
                        "device_class",
                        "energy",
                        "unit_of_measurement",
                        "Wh",
                        "enabled_by_default",
                        info.details().containsKey("rset.ohms")));
        all.put("bus-noisy", gatewayProblem("Bus noisy", FaultType.BUS_NOISY));
        all.put("sensor-silent", gatewayProblem("Light sensor silent", FaultType.SENSOR_SILENT));
        addControls(all);
        all.put("identify", with(button("Identify", "identify"), "device_class", "identify"));
        all.put("retry", button("Retry failed channels", "retry"));
        all.put("clear", button("Clear faults", "clear"));
        return all;
    }

    /** Who has the display, and the ways to take it for a while and to give it back. */
    private void addControls(Map<String, Map<String, Object>> all) {
        all.put(
                "control",
                with(
                        reading("sensor", "Control", "state", "value_json.control"),
                        "device_class",
                        "enum",
                        "options",
                        List.of(Control.values())));
        all.put(
                "until",
                with(
                        reading("sensor", "Control until", "state", "value_json.until | default(none)"),
                        "device_class",
                        "timestamp"));
        all.put("auto", control("Back to automatic", "auto", "{\"action\":\"auto\"}"));
        all.put("toggle", control("Toggle", "toggle", "TOGGLE"));
        all.put("brighter", control("Brighter", "step", "{\"step\":10}"));
        all.put("dimmer", control("Dimmer", "step", "{\"step\":-10}"));
        String fully = info.abilities().contains("brightness") ? "\"brightness\":100" : "\"state\":\"ON\"";
        all.put(
                "hold",
                with(
                        commanded("number", "Full brightness for"),
                        "command_template",
                        "{" + fully + ",\"for\":{{ value * 60 }} }",
                        "min",
                        1,
                        "max",
                        1440,
                        "mode",
                        "box",
                        "unit_of_measurement",
                        "min",
                        "enabled_by_default",
                        info.abilities().contains("for")));
    }

    /** The gateway's {@code info} lists the faults that concern no single display. */
    private Map<String, Object> gatewayProblem(String name, FaultType type) {
        String condition =
                "'" + Text.keyword(type) + "' in value_json.faults | default([]) | map(attribute='type') | list";
        return with(
                problem(name, "(" + condition + ")"),
                "state_topic",
                gatewayTopic + "/info",
                "entity_category",
                "diagnostic");
    }

    private Map<String, Object> light() {
        boolean dims = info.abilities().contains("brightness");
        return with(
                commanded("light", Json.Null.VALUE),
                "schema",
                "json",
                "state_topic",
                displayTopic + "/state",
                "brightness",
                dims,
                "brightness_scale",
                100,
                "supported_color_modes",
                List.of(dims ? "brightness" : "onoff"),
                "flash",
                false,
                "transition",
                info.abilities().contains("transition"));
    }

    private Map<String, Object> button(String name, String action) {
        return with(control(name, action, "{\"action\":\"" + action + "\"}"), "entity_category", "config");
    }

    private Map<String, Object> control(String name, String ability, String payload) {
        return with(
                commanded("button", name),
                "payload_press",
                payload,
                "enabled_by_default",
                info.abilities().contains(ability));
    }

    /** @param name JSON's null for the entity that goes by the device's own name */
    private Map<String, Object> commanded(String platform, Object name) {
        return with(
                new LinkedHashMap<>(),
                "platform",
                platform,
                "name",
                name,
                "command_topic",
                displayTopic + "/set",
                "availability",
                List.of(Map.of("topic", gatewayTopic + "/status"), Map.of("topic", displayTopic + "/availability")),
                "availability_mode",
                "all");
    }

    private Map<String, Object> problem(String name, String condition) {
        return with(
                reading("binary_sensor", name, "state", "'ON' if " + condition + " else 'OFF'"),
                "device_class",
                "problem");
    }

    private Map<String, Object> counter(String name, String expression) {
        return with(sensor(name, "telemetry", expression), "state_class", "total_increasing");
    }

    private Map<String, Object> sensor(String name, String leaf, String expression) {
        return with(reading("sensor", name, leaf, expression), "entity_category", "diagnostic");
    }

    private Map<String, Object> reading(String platform, String name, String leaf, String expression) {
        return with(
                new LinkedHashMap<>(),
                "platform",
                platform,
                "name",
                name,
                "state_topic",
                displayTopic + "/" + leaf,
                "value_template",
                "{{ " + expression + " }}");
    }

    private static Map<String, Object> with(Map<String, Object> component, Object... keysAndValues) {
        for (int i = 0; i < keysAndValues.length; i += 2) {
            component.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return component;
    }
}
