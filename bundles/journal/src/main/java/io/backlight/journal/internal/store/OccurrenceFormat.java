package io.backlight.journal.internal.store;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.fault.FaultType.Severity;
import io.backlight.api.journal.Occurrence;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of one occurrence.
 *
 * <p>The first release takes a line for damaged if it does not know a {@code type} in it. So any later type is stored as
 * a {@code FAULT} whose detail names it, which that release delivers, and the member {@code actual} has the truth.
 */
final class OccurrenceFormat {
    private static final Set<FaultType> KNOWN_TO_EVERY_RELEASE =
            EnumSet.range(FaultType.CHANNEL_FAILED, FaultType.EVENTS_DROPPED);

    private OccurrenceFormat() {}

    static Map<String, @Nullable Object> encode(Occurrence occurrence) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        members.put("time", occurrence.time().toEpochMilli());
        members.put("display", occurrence.display());
        members.put("source", occurrence.source());
        members.put("type", occurrence.fault().type().name());
        members.put("channel", occurrence.fault().channel());
        members.put("raised", occurrence.raised());
        members.put("count", occurrence.count());
        members.put("detail", occurrence.detail());
        if (!KNOWN_TO_EVERY_RELEASE.contains(occurrence.fault().type())) {
            Map<String, @Nullable Object> actual = new LinkedHashMap<>();
            actual.put("type", occurrence.typeName().toUpperCase(Locale.ROOT).replace('-', '_'));
            actual.put("severity", occurrence.severity().name());
            actual.put("detail", occurrence.detail());
            members.put("actual", actual);
            members.put("type", FaultType.FAULT.name());
            members.put(
                    "detail",
                    occurrence.typeName()
                            + (occurrence.source() == null ? "" : " (" + occurrence.source() + ")")
                            + (occurrence.detail() == null ? "" : ": " + occurrence.detail()));
        }
        return members;
    }

    static Occurrence decode(Map<String, Object> members) throws JsonException {
        Map<?, ?> actual = members.get("actual") instanceof Map<?, ?> inner ? inner : members;
        if (!(actual.get("type") instanceof String name)) {
            throw new JsonException("an event has no type");
        }
        FaultType type = constant(FaultType.values(), name).orElse(FaultType.UNKNOWN);
        Occurrence occurrence = new Occurrence(
                        Instant.ofEpochMilli(Json.whole(members.get("time"), "time")),
                        text(members.get("display")),
                        new Fault(
                                type,
                                members.get("channel") instanceof Number channel
                                        ? (int) Json.whole(channel, "channel", Integer.MIN_VALUE, Integer.MAX_VALUE)
                                        : null),
                        Boolean.TRUE.equals(members.get("raised")),
                        members.get("count") instanceof Number count ? Json.whole(count, "count") : null,
                        text(actual.get("detail")))
                .withSource(text(members.get("source")));
        if (type != FaultType.UNKNOWN) {
            return occurrence;
        }
        return occurrence.withUnknownType(new Occurrence.UnknownType(
                name.toLowerCase(Locale.ROOT).replace('_', '-'),
                constant(Severity.values(), actual.get("severity")).orElse(type.severity())));
    }

    private static <E extends Enum<E>> Optional<E> constant(E[] all, @Nullable Object name) {
        return Arrays.stream(all).filter(each -> each.name().equals(name)).findFirst();
    }

    private static @Nullable String text(@Nullable Object value) {
        return value instanceof String text ? text : null;
    }
}
