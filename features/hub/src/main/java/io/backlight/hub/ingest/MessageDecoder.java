package io.backlight.hub.ingest;

import io.backlight.api.Names;
import io.backlight.api.Text;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.survey.GatewayReader;
import io.backlight.fleet.survey.GatewayReport;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.FleetUpdate.AvailabilityUpdate;
import io.backlight.hub.store.FleetUpdate.EventUpdate;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.LevelSample;
import io.backlight.hub.store.FleetUpdate.ListedDisplay;
import io.backlight.hub.store.FleetUpdate.StateOrigin;
import io.backlight.hub.store.FleetUpdate.StateUpdate;
import io.backlight.hub.store.FleetUpdate.StatusUpdate;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns messages into updates. It checks only what the hub relies on, so the types and fields of later releases are
 * kept; and it lets nothing through that a database could refuse, which would block all behind it.
 */
final class MessageDecoder {
    static final int MAX_BYTES = GatewayReader.MAX_STATE_BYTES;
    static final int MAX_INFO_BYTES = 4 << 20;

    /** A gateway's time is believed if it is no further back than a message can have waited. */
    static final Duration LONGEST_WAIT = Duration.ofDays(7);

    private static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(1);
    private static final int MAX_ERRORS = 20;
    private static final Pattern KEY_TEXT = Pattern.compile("[^\\x00\\p{Cs}]{1,128}");
    private static final Pattern UNSTORABLE = Pattern.compile("[\\s\\p{Cc}\\p{Cs}]");

    private final String root;

    MessageDecoder(String root) {
        this.root = root;
    }

    /** Empty where there is nothing to store, as when a retained state is removed. */
    Optional<FleetUpdate> decode(String topic, byte[] payload, long heard) throws UnusableMessageException {
        String[] levels = topic.startsWith(root + "/")
                ? topic.substring(root.length() + 1).split("/", -1)
                : new String[0];
        String kind = levels.length == 2
                ? levels[1]
                : levels.length == 4 && levels[1].equals("display") ? "display/" + levels[3] : "";
        int maxBytes = kind.equals("info") ? MAX_INFO_BYTES : MAX_BYTES;
        if (payload.length > maxBytes) {
            throw new UnusableMessageException("it is over " + maxBytes / 1024 + " KiB", true);
        }
        return Optional.ofNullable(
                switch (kind) {
                    case "events" -> event(levels[0], payload, heard);
                    case "status" -> new StatusUpdate(name(levels[0]), presence(payload, "forgotten"), heard);
                    case "info" -> payload.length == 0 ? null : info(name(levels[0]), object(payload), heard);
                    case "display/availability" ->
                        new AvailabilityUpdate(name(levels[0]), name(levels[2]), presence(payload, "cleared"), heard);
                    case "display/state" ->
                        payload.length == 0
                                ? null
                                : state(
                                        name(levels[0]),
                                        name(levels[2]),
                                        object(payload),
                                        StateOrigin.PUBLISHED,
                                        heard);
                    default -> throw malformed("its topic is none of a gateway's");
                });
    }

    static InfoUpdate info(String gateway, JsonValue info, long heard) throws UnusableMessageException {
        if (!(info.get("displays").value() instanceof List)) {
            throw malformed("displays must be a list");
        }
        List<ListedDisplay> displays = new ArrayList<>();
        for (Map.Entry<String, JsonValue> entry :
                GatewayReport.listedDisplays(info).entrySet()) {
            Map<String, Object> kept = entry.getValue().toMap();
            kept.remove("details");
            List<String> keywords =
                    new ArrayList<>(entry.getValue().get("groups").texts());
            keywords.add(entry.getValue().get("chip").text());
            displays.add(new ListedDisplay(entry.getKey(), bounded(new JsonValue(kept)), words(keywords)));
        }
        Map<String, Object> rest = info.toMap();
        rest.remove("displays");
        rest.remove("bundles");
        rest.remove("bundlesDigest");
        List<JsonValue> bundles = info.get("bundles").items();
        if (!bundles.isEmpty()) {
            rest.put("bundlesDigest", digest(bundles));
        }
        List<JsonValue> errors = info.get("errors").items();
        if (errors.size() > MAX_ERRORS) {
            rest.putIfAbsent("errorCount", errors.size());
            rest.put(
                    "errors",
                    errors.stream().limit(MAX_ERRORS).map(JsonValue::value).toList());
        }
        long count = GatewayReport.displayCount(info);
        return new InfoUpdate(
                gateway, bounded(new JsonValue(rest)), displays, count > displays.size() ? count : null, heard);
    }

    static StateUpdate state(String gateway, String display, JsonValue state, StateOrigin origin, long heard)
            throws UnusableMessageException {
        JsonValue faults = state.get("faults");
        if (!(state.get("state").value() instanceof String power)
                || !(state.get("brightness").value() instanceof BigDecimal brightness)
                || !Double.isFinite(brightness.doubleValue())
                || (faults.isPresent() && !(faults.value() instanceof List))) {
            throw malformed("a state needs 'state' as text, 'brightness' as a number and 'faults' as a list");
        }
        long heardMillis = heard / 1000;
        long timeMillis = timeMillis(state).orElse(heardMillis);
        boolean plausible = timeMillis > heardMillis - LONGEST_WAIT.toMillis()
                && timeMillis < heardMillis + CLOCK_TOLERANCE.toMillis();
        LevelSample level = new LevelSample(
                plausible ? timeMillis * 1000 : heard,
                power.equals("ON"),
                brightness.doubleValue(),
                list(faults),
                list(state.get("failedChannels")));
        return new StateUpdate(
                gateway, display, bounded(state), timeMillis, words(faults.texts()), level, origin, heard);
    }

    private static EventUpdate event(String gateway, byte[] payload, long heard) throws UnusableMessageException {
        JsonValue event = object(payload);
        long seq = event.get("seq").wholeNumber().orElse(0);
        if (seq < 1) {
            throw malformed("seq must be a whole number from 1");
        }
        // The broker's ACL vouches for the topic, and not for the payload.
        if (event.get("gateway").isPresent() && !event.get("gateway").text().equals(gateway)) {
            throw malformed("it names another gateway than its topic does");
        }
        String display = event.get("display").text();
        return new EventUpdate(
                key("the gateway", gateway),
                key("journal", event.get("journal").text()),
                seq,
                display.isEmpty() ? "" : key("display", display),
                key("type", event.get("type").text()),
                event.get("severity").text(),
                new String(payload, StandardCharsets.UTF_8),
                heard);
    }

    /** Updates add up, so only the bundles tell what a gateway runs. Their order and states do not count. */
    private static String digest(List<JsonValue> bundles) {
        String all = bundles.stream()
                .map(bundle ->
                        bundle.get("name").text() + " " + bundle.get("version").text())
                .sorted()
                .collect(Collectors.joining("\n"));
        return UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.UTF_8))
                .toString()
                .substring(0, 8);
    }

    private static Optional<Long> timeMillis(JsonValue state) {
        try {
            return Optional.of(Instant.parse(state.get("time").text()).toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            return Optional.empty();
        }
    }

    private static JsonValue object(byte[] payload) throws UnusableMessageException {
        try {
            return new JsonValue(Json.parseObject(payload));
        } catch (JsonException e) {
            throw malformed(String.valueOf(e.getMessage()));
        }
    }

    private static String presence(byte[] payload, String whenEmpty) throws UnusableMessageException {
        String text = new String(payload, StandardCharsets.UTF_8);
        return switch (text) {
            case "online", "offline" -> text;
            case "" -> whenEmpty;
            default -> throw malformed("it is " + Text.quote(text) + "; it must be online or offline");
        };
    }

    private static String name(String level) throws UnusableMessageException {
        Optional<String> objection = Names.objection(level);
        if (objection.isPresent()) {
            throw malformed(objection.get());
        }
        return level;
    }

    private static String key(String what, String text) throws UnusableMessageException {
        if (!KEY_TEXT.matcher(text).matches()) {
            throw malformed(what + " must be a text of 1 to 128 characters");
        }
        return text;
    }

    /** Every item leaves a mark, so that a fault with no readable name still counts. */
    private static String words(List<String> items) {
        return items.stream()
                .map(item -> item.isEmpty() ? "_" : UNSTORABLE.matcher(item).replaceAll("_"))
                .collect(Collectors.joining(" "));
    }

    private static String list(JsonValue value) {
        return value.value() instanceof List ? value.json() : "[]";
    }

    private static String bounded(JsonValue value) throws UnusableMessageException {
        String json = value.json();
        if (json.length() > MAX_BYTES) {
            throw new UnusableMessageException("a part of it is over " + MAX_BYTES / 1024 + " KiB", true);
        }
        return json;
    }

    private static UnusableMessageException malformed(String why) {
        return new UnusableMessageException(why, false);
    }
}
