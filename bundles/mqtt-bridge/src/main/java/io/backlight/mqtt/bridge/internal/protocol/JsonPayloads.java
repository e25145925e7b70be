package io.backlight.mqtt.bridge.internal.protocol;

import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.support.event.EventJson;
import io.backlight.support.json.Json;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON of states, replies, events and telemetry. */
public final class JsonPayloads {
    private static final EnumSet<FaultType> NOT_OF_A_DISPLAY = EnumSet.of(
            FaultType.EVENTS_DROPPED,
            FaultType.BUS_NOISY,
            FaultType.CERTIFICATE_EXPIRING,
            FaultType.SENSOR_SILENT,
            FaultType.UPDATE_INSTALLED,
            FaultType.UPDATE_REVERTED,
            FaultType.UNKNOWN);

    private JsonPayloads() {}

    public static byte[] presence(boolean online) {
        return (online ? "online" : "offline").getBytes(StandardCharsets.US_ASCII);
    }

    public static JsonMembers state(DisplayState state) {
        DisplayState.Sequence sequence = state.sequence();
        return new JsonMembers()
                .with("state", state.on() ? "ON" : "OFF")
                .with("brightness", state.brightness())
                .with("channels", state.channels())
                .with("failedChannels", state.failedChannels())
                .with("faults", state.faultTypes())
                .with("pwm", state.pwm())
                .with("dc", state.dc())
                .with("currentMa", state.milliamps())
                .with("derated", state.derated() ? true : null)
                .with(
                        "sequence",
                        sequence == null
                                ? null
                                : new JsonMembers()
                                        .with("steps", sequence.steps())
                                        .with("step.ms", sequence.stepMillis())
                                        .map())
                .with("control", state.control())
                .with("until", state.until())
                .with("time", state.time());
    }

    public static byte[] reply(
            @Nullable Object id, String gateway, String display, Outcome outcome, boolean duplicate) {
        JsonMembers reply = new JsonMembers()
                .with("id", id)
                .with("ok", outcome instanceof Outcome.Done)
                .with("display", display)
                .with("gateway", gateway);
        if (outcome instanceof Outcome.Done done) {
            reply.with("superseded", done.superseded() ? true : null)
                    .with("duplicate", duplicate ? true : null)
                    .with("state", state(done.state()).map());
        } else if (outcome instanceof Outcome.Refused refused) {
            reply.with("error", error(refused.code(), refused.message()));
        }
        return reply.json();
    }

    public static Map<String, Object> error(Outcome.Code code, String message) {
        return new JsonMembers().with("code", code).with("message", message).map();
    }

    public static byte[] event(Event event, String gateway, boolean withDetail) {
        Map<String, @Nullable Object> members = EventJson.members(event, gateway);
        if (!withDetail) {
            members.remove("detail");
        }
        return Json.write(members);
    }

    public static byte[] telemetry(
            String gateway, String display, FaultMonitor.Counters counters, @Nullable Double milliamps, Instant time) {
        Map<FaultType, Long> faults = new EnumMap<>(FaultType.class);
        for (FaultType type : EnumSet.complementOf(NOT_OF_A_DISPLAY)) {
            faults.put(type, counters.faults().getOrDefault(type, 0L));
        }
        return new JsonMembers()
                .with("gateway", gateway)
                .with("display", display)
                .with("time", time)
                .with("onSeconds", counters.onSeconds())
                .with("starts", counters.starts())
                .with("currentMa", milliamps)
                .with("faults", faults)
                .with("channelFailures", counters.channelFailures())
                .with("busErrors", counters.busErrors())
                .with("unconfirmedReads", counters.unconfirmedReads())
                .with("energyWh", counters.energyWh())
                .json();
    }
}
