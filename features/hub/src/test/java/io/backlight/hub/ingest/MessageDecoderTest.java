package io.backlight.hub.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.fleet.JsonValue;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.FleetUpdate.EventUpdate;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.StateUpdate;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageDecoderTest {
    private static final long HEARD = Instant.parse("2026-01-31T12:00:00Z").toEpochMilli() * 1000;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            gw/events          | {'journal':'a','seq':1.5,'type':'t'}               | seq must be
            gw/events          | {'journal':'a','seq':1e999999999,'type':'t'}       | seq must be
            gw/events          | {'journal':'a','seq':1}                            | type must be
            gw/events          | {'journal':'\\ud800','seq':1,'type':'t'}           | journal must be
            gw/events          | {'journal':'a','seq':1,'type':'t','gateway':'b'}   | another gateway
            gw/status          | maybe                                              | online or offline
            g w/status         | online                                             | cannot be a name
            gw/info            | {'displays':3}                                     | must be a list
            gw/display/d/state | {'state':'ON','brightness':1e999}                  | as a number
            gw/display/d/state | {'state':'ON','brightness':1,'faults':'none'}      | as a list
            gw/display/d/set   | 40                                                 | none of a gateway
            """)
    void saysWhyAMessageCannotBeUsed(String topic, String payload, String why) {
        assertThatThrownBy(() -> decode(topic, payload))
                .isInstanceOf(UnusableMessageException.class)
                .hasMessageContaining(why);
    }

    @Test
    void keepsAnEventOfALaterReleaseAsItCame() throws UnusableMessageException {
        var event = (EventUpdate) decode("gw/events", "{'journal':'a','seq':7,'type':'new','source':'bus:1'}");
        assertThat(event.json()).isEqualTo("{\"journal\":\"a\",\"seq\":7,\"type\":\"new\",\"source\":\"bus:1\"}");
        assertThat(event.display()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2026-01-31T11:00:00Z, 3600", "1970-01-01T00:01:00Z, 0", "+1000000000-01-01T00:00:00Z, 0", "soon, 0"})
    void aLevelIsPlacedByTheGatewaysClockOnlyIfThatCanBeRight(String time, long secondsAgo)
            throws UnusableMessageException {
        var state = (StateUpdate) decode(
                "gw/display/d/state", "{'state':'ON','brightness':1,'faults':['a\\u0000',{}],'time':'" + time + "'}");
        assertThat(state.level().atMicros()).isEqualTo(HEARD - secondsAgo * 1_000_000);
        assertThat(state.faults()).isEqualTo("a_ _");
    }

    @Test
    void aDisplayWithAnImpossibleNameIsLeftOutOfAnInfoThatWasTruncated() throws UnusableMessageException {
        var info = (InfoUpdate) decode("gw/info", "{'displays':[{'name':'a'},{'name':'#'}],'displayCount':9}");
        assertThat(info.displays()).hasSize(1);
        assertThat(info.unnamedCount()).isEqualTo(9);
    }

    @Test
    void bundlesAreToldApartByTheirNamesAndVersionsAlone() throws UnusableMessageException {
        String digest = digest("{'name':'a','version':'1','state':'active'},{'name':'b','version':'1'}");
        assertThat(digest).matches("[0-9a-f]{8}");
        assertThat(digest("{'name':'b','version':'1'},{'name':'a','version':'1','state':'resolved'}"))
                .isEqualTo(digest);
        assertThat(digest("{'name':'a','version':'2'},{'name':'b','version':'1'}"))
                .isNotEqualTo(digest);
        assertThat(digest("")).isEmpty();
    }

    private static String digest(String bundles) throws UnusableMessageException {
        var info = (InfoUpdate) decode("gw/info", "{'displays':[],'bundlesDigest':'x','bundles':[" + bundles + "]}");
        return JsonValue.parse(info.json().getBytes(StandardCharsets.UTF_8))
                .get("bundlesDigest")
                .text();
    }

    private static FleetUpdate decode(String topic, String payload) throws UnusableMessageException {
        return new MessageDecoder("a/b")
                .decode("a/b/" + topic, payload.replace('\'', '"').getBytes(StandardCharsets.UTF_8), HEARD)
                .orElseThrow();
    }
}
