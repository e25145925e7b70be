package io.backlight.journal.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import io.backlight.support.event.EventJson;
import io.backlight.support.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Event types between releases, in both directions. */
class EventTypesTest {
    private static final List<String> TYPES_OF_THE_FIRST_RELEASE = List.of(
            "CHANNEL_FAILED",
            "THERMAL_SHUTDOWN",
            "OVERCURRENT",
            "UNREACHABLE",
            "CHIP_RESET",
            "WRONG_CHIP",
            "FAULT",
            "EVENTS_DROPPED");

    @TempDir
    Path parent;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'type':'FAN_STALLED','severity':'CRITICAL','detail':'0 rpm','rpm':0",
                "'type':'FAULT','detail':'fan-stalled: 0 rpm','actual':{'type':'FAN_STALLED','severity':'CRITICAL','detail':'0 rpm'}"
            })
    void aTypeFromALaterReleaseIsDeliveredAsItIsAndOutlastsAMending(String members) throws IOException {
        JournalFixture fixture = new JournalFixture(parent, 100);
        String json = ("{'format':1,'position':1,'journal':'j','seq':1,'notes':{'k':'v'},"
                        + "'events':[{'time':0,'display':'lobby','raised':true," + members + "}]}")
                .replace('\'', '"');
        CRC32 crc = new CRC32();
        crc.update(json.getBytes(StandardCharsets.UTF_8));
        Files.createDirectories(fixture.folder);
        Files.writeString(
                fixture.folder.resolve("events-000000000001.log"),
                String.format("%08x", crc.getValue()) + " " + json + "\ntorn");
        assertThat(fixture.journal.notes()).containsEntry("k", "v");
        fixture.restart();

        List<Event> events = fixture.drain("a");
        assertThat(JournalFixture.names(events)).containsExactly("lobby", "lost 1");
        assertThat(new String(Json.write(EventJson.members(events.get(0), "gw")), StandardCharsets.UTF_8))
                .contains("\"type\":\"fan-stalled\"", "\"severity\":\"critical\"", "\"detail\":\"0 rpm\"");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "UNKNOWN")
    void everyTypeComesBackWholeAndIsStoredAsOneThatTheFirstReleaseKnows(FaultType type) throws Exception {
        Occurrence occurrence =
                Occurrence.raised(JournalFixture.TIME, null, Fault.of(type)).withSource("bus:b");
        JournalFixture fixture = stored(occurrence);

        assertThat(fixture.drain("a")).map(Event::occurrence).containsExactly(occurrence);
        assertThat(storedEvent(fixture).get("type")).isIn(TYPES_OF_THE_FIRST_RELEASE);
    }

    @Test
    void theFirstReleaseFindsTheRealTypeInTheDetail() throws Exception {
        JournalFixture fixture = stored(Occurrence.raised(JournalFixture.TIME, null, Fault.of(FaultType.BUS_NOISY))
                .withSource("bus:b")
                .withDetail("check the cable"));

        assertThat(storedEvent(fixture)).containsEntry("detail", "bus-noisy (bus:b): check the cable");
    }

    private JournalFixture stored(Occurrence occurrence) {
        JournalFixture fixture = new JournalFixture(parent, 100);
        fixture.journal.append(List.of(occurrence), Map.of());
        fixture.restart();
        return fixture;
    }

    private static Map<String, Object> storedEvent(JournalFixture fixture) throws Exception {
        String line = Files.readString(fixture.files(".log").get(0));
        List<?> events =
                (List<?>) Json.members(Json.parse(line.substring(9)), "line").get("events");
        return Json.members(events.get(0), "event");
    }
}
