package io.backlight.itests.hub;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.hub.query.VersionSpread;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.StatusUpdate;
import io.backlight.itests.harness.Jsons;
import io.backlight.support.json.Json;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource(TestDatabases.KINDS)
class VersionSpreadTest {
    @AutoClose
    private static final TestDatabases DATABASES = new TestDatabases();

    @AutoClose
    private final StoreFixture hub;

    VersionSpreadTest(String kind) {
        hub = new StoreFixture(DATABASES.empty(kind));
    }

    @Test
    void everyGatewayIsCountedUnderWhatItLastSaid() {
        String updated = "{'version':'0.1.0','update':{'name':'site','version':'2.0.0','sha256':'%s','trial':false}}";
        List.of("a", "b", "c", "d").forEach(gateway -> info(gateway, "{'version':'0.1.0'}"));
        info("b", updated.formatted("aa"));
        info("c", updated.formatted("aa"));
        info("d", updated.formatted("bb"));
        hub.store(new StatusUpdate("silent", "online", hub.heard()));

        assertMatches(spread(), """
                {'unknown':1,'others':0,'items':[{'update':'site 2.0.0','sha256':'aa','gateways':2,'examples':['b','c']},
                {'version':'0.1.0','examples':['a']},{'update':'site 2.0.0','sha256':'bb','gateways':1}]}""");
    }

    @Test
    void aGatewayThatMissedAnEarlierUpdateIsCountedApart() {
        String updated = "{'update':{'name':'site','version':'2.0.0','sha256':'aa'},'bundlesDigest':'%s'}";
        info("a", updated.formatted("11"));
        info("b", updated.formatted("22"));
        info("c", updated.formatted("11"));

        assertMatches(spread(), "{'items':[{'bundles':'11','examples':['a','c']},{'bundles':'22','examples':['b']}]}");
    }

    @Test
    void gatewaysThatEachClaimAnotherVersionAreBoundedAndStillCounted() {
        IntStream.range(0, 103).forEach(i -> info("gw" + i, "{'version':'" + i + "','update':7}"));

        assertThat(spread().path("items")).hasSize(100);
        assertMatches(spread(), "{'others':3}");
    }

    private void info(String gateway, String json) {
        hub.store(new InfoUpdate(gateway, json.replace('\'', '"'), List.of(), null, hub.heard()));
    }

    private JsonNode spread() {
        return Jsons.strict(new String(Json.write(VersionSpread.of(hub.database).toJson()), StandardCharsets.UTF_8));
    }
}
