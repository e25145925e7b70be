package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Connector;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.StoredFiles;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.testkit.ManualLane;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

public final class LinkStoreTargets implements TargetSet {
    private static final Connector.Broker BROKER = new Connector.Broker() {
        @Override
        public String url() {
            return "a";
        }

        @Override
        public Connection open(String clientId, Duration sessionExpiry, ConnectionListener listener) {
            throw new AssertionError("reading a file opens no connection");
        }
    };

    @Override
    public List<FuzzTarget> targets(Path folder) {
        Path file = folder.resolve("main.json");
        ConnectionHandle link = new ConnectionHandle();
        ManualLane lane = new ManualLane();
        BridgeSubscriptions subscriptions = new BridgeSubscriptions(link, new BrokerProblems("f", () -> {}), lane);
        return List.of(
                StoredFiles.target(
                                "stored-filters",
                                file,
                                input -> new SessionFilters(BROKER.urls(), link, subscriptions, lane, file))
                        .accepting("{`format`:1,`servers`:{`a`:[`x/+`,`y`],`b`:[]}}")
                        .refusing("{`format`:1,`servers`:{`a`:[null]}}"),
                StoredFiles.target(
                                "stored-servers",
                                file,
                                input -> new LeftBrokers(BROKER, "id", "status", link, lane, file).lastUsedFirst())
                        .accepting("{`format`:1,`servers`:[`a`,`b`],`url`:`a`,`last`:`a`}")
                        .refusing(
                                "{`format`:1}",
                                "{`format`:1,`servers`:[null]}",
                                "{`format`:1,`servers`:[],`url`:null}"));
    }
}
