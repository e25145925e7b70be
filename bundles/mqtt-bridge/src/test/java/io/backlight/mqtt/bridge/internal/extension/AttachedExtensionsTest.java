package io.backlight.mqtt.bridge.internal.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import io.backlight.mqtt.bridge.internal.FakeBroker;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttachedExtensionsTest extends BridgeFixture implements BridgeExtension, BridgeExtension.Attachment {
    private static final String DISCOVERY = "homeassistant/device/lobby/config";

    private final List<String> calls = new ArrayList<>();
    private Bridge port;

    @Override
    public Optional<Attachment> attach(Bridge bridge) {
        port = bridge;
        return bridge.homeAssistantPrefix().map(prefix -> this);
    }

    @Override
    public List<String> filters() {
        return List.of("homeassistant/status", "backlight/gw/config/+");
    }

    @Override
    public void connected() {
        calls.add("connected");
    }

    @Override
    public void lost() {
        calls.add("lost");
    }

    @Override
    public void received(Received message) {
        calls.add(message.topic());
    }

    @Override
    public void detached() {
        calls.add("detached");
    }

    @Test
    void aLateExtensionIsSubscribedAndToldOfAllThatHappensDespiteABrokenOne() {
        start("homeassistant=true");
        services.extensions().add(bridge -> {
            throw new IllegalStateException("as the test asks");
        });
        services.extensions().add(this);
        settle();
        assertThat(broker.filters).contains("homeassistant/status");

        broker.deliver("homeassistant/status", "online", null);
        broker.deliver("something/else", "online", null);
        reconnect();
        stop();

        assertThat(calls).containsExactly("connected", "homeassistant/status", "lost", "connected", "detached");
    }

    @Test
    void aRefusedFilterIsInInfoBeforeOnlineAndItsExtensionWaitsForIt() {
        services.extensions().add(this);
        broker.grants = filter -> !filter.contains("config");
        start("homeassistant=true");
        assertThat(FakeBroker.text(broker.accepted.get(0)))
                .contains("nothing on backlight/gw/config/+ is heard", "quota");
        assertThat(broker.retained).containsEntry("backlight/gw/status", "online");
        assertThat(calls).isEmpty();

        broker.grantAll();
        settle();

        assertThat(calls).containsExactly("connected");
        assertThat(info()).contains("\"errors\":[]");
    }

    @Test
    void whatItRetainedComesBackAfterALossAndGoesWhenItIsSwitchedOff() {
        display("lobby");
        services.extensions().add(this);
        start("homeassistant=true");
        port.retain("lobby", DISCOVERY, new byte[] {'x'});
        broker.retained.clear();
        reconnect();
        assertThat(broker.retained).containsKey(DISCOVERY);

        stop();
        start();

        assertThat(broker.retained).doesNotContainKey(DISCOVERY);
    }

    @Test
    void whatItRetainsAgainIsSentAgain() {
        display("lobby");
        services.extensions().add(this);
        start("homeassistant=true");
        port.retain("lobby", DISCOVERY, new byte[] {'x'});
        lane.run();
        broker.retained.clear();

        port.retain("lobby", DISCOVERY, new byte[] {'x'});
        lane.run();

        assertThat(broker.retained).containsKey(DISCOVERY);
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void aConfigurationRequestWithNoBundleToServeItIsUnavailableIfSwitchedOn(boolean on, int answers) {
        start("remote.config=" + on);

        broker.deliver("backlight/gw/config/get", "{\"id\":5}", null);
        settle();

        assertThat(broker.payloads("backlight/gw/config/reply"))
                .hasSize(answers)
                .allMatch(reply -> reply.contains("\"id\":5") && reply.contains("\"unavailable\""));
    }

    @Test
    void itMayRetainForANewDisplayBeforeTheBridgeHasHeardOfIt() {
        display("hall");
        services.extensions().add(this);
        start("homeassistant=true");

        configured.add("lobby");
        port.retain("lobby", DISCOVERY, new byte[] {'x'});
        port.retain("deleted", "homeassistant/device/deleted/config", new byte[] {'x'});
        lane.run();

        assertThat(broker.retained).containsKey(DISCOVERY).doesNotContainKey("homeassistant/device/deleted/config");
    }

    @Test
    void aConfigurationRequestThatWaitsBehindTheStopIsAnswered() {
        services.extensions().add(this);
        start("homeassistant=true", "remote.config=true");

        var stopped = supervisor.stop();
        broker.deliver("backlight/gw/config/get", "{\"id\":5}", null);
        lane.run();

        assertThat(stopped).isDone();
        assertThat(broker.payloads("backlight/gw/config/reply"))
                .singleElement()
                .asString()
                .contains("\"id\":5", "\"unavailable\"");
    }

    @Test
    void aFloodOfConfigurationRequestsIsAnsweredBusy() {
        services.extensions().add(this);
        start("homeassistant=true", "remote.config=true");
        calls.clear();

        IntStream.range(0, 3000).forEach(i -> broker.deliver("backlight/gw/config/get", "", null));
        settle();

        assertThat(broker.payloads("backlight/gw/config/reply"))
                .isNotEmpty()
                .hasSize(3000 - calls.size())
                .allMatch(reply -> reply.contains("\"busy\""));
    }
}
