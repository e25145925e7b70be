package io.backlight.support.event;

import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import io.backlight.support.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An event as consumers see it, alike on every kind of connection. */
public final class EventJson {
    private EventJson() {}

    /** The event's members, for {@link Json#write}, which leaves out the null ones. The map may be changed. */
    public static Map<String, @Nullable Object> members(Event event, String gateway) {
        Occurrence what = event.occurrence();
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        members.put("journal", event.journal());
        members.put("seq", event.seq());
        members.put("time", what.time());
        members.put("gateway", gateway);
        members.put("display", what.display());
        members.put("source", what.source());
        members.put("type", what.typeName());
        members.put("state", what.raised() ? "raised" : "cleared");
        members.put("severity", what.severity());
        members.put("channel", what.fault().channel());
        members.put("count", what.count());
        members.put("detail", what.detail());
        return members;
    }
}
