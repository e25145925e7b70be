package io.backlight.mqtt.bridge.internal.inbound;

import static io.backlight.itests.fuzz.Invariants.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.api.display.Command;
import io.backlight.api.mqtt.Received;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.InputRefusal;
import io.backlight.itests.fuzz.StoredFiles;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.link.ReplySender;
import io.backlight.mqtt.bridge.internal.outbound.RetainedTopicStore;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.CommandParser;
import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.mqtt.bridge.internal.protocol.ParsedCommand;
import io.backlight.testkit.ManualLane;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

public final class InboundTargets implements TargetSet {
    private static final BridgeTopics TOPICS = new BridgeTopics("back.light", "gw.1", "homeassistant");

    @Override
    public List<FuzzTarget> targets(Path folder) {
        Path packets = folder.resolve("packets.json");
        Path retained = folder.resolve("retained.json");
        return List.of(
                FuzzTarget.of("command", CommandParser.MAX_BYTES, InputRefusal.class, InboundTargets::command)
                        .accepting(
                                "ON",
                                "+12,5 %",
                                "`toggle`",
                                "{`id`:7,`state`:`ON`,`brightness`:40,`transition`:1.5,`for`:`1h30m`,`channels`:[0,1]}",
                                "{step: -5, pwm: '0x10', dc: 200, channels: \u201c0-2,left\u201d, for: 'T#2s', id: None,}",
                                "{`action`:`retry`,`sequence`:{`steps`:[[0,1],`2..3`],`step.ms`:20}}")
                        .refusing("{`brightness`:{{ x }}}", "{`brightness`:12,5}", "{`brightness`:}"),
                FuzzTarget.of("roll-call", FuzzTarget.KIB, InputRefusal.class, InboundTargets::rollCall)
                        .accepting("{`spreadMs`:500,`announce`:true}")
                        .refusing("{`spreadMs`:`soon`}"),
                FuzzTarget.of("topic", 64 * FuzzTarget.KIB, InputRefusal.class, InboundTargets::topic)
                        .accepting(
                                "back.light/gw.1/display/a/set",
                                "back/light/gw/1/sim/a/b/set",
                                "back/light/groups/all/set")
                        .refusing("back.light/replies/a"),
                StoredFiles.target(
                                "stored-packets",
                                packets,
                                input -> new DuplicateFilter(packets, new ManualLane()).save())
                        .accepting("{`format`:1,`packets`:{`7`:-12345}}")
                        .refusing("{`format`:1}"),
                StoredFiles.target("stored-topics", retained, input -> new RetainedTopicStore(retained, "backlight/gw"))
                        .accepting(
                                "{`format`:1,`gatewayTopic`:`backlight/gw`,`displays`:{`a`:[`t`]},`former`:{`b/gw`:{`a`:[`u`]}}}")
                        .refusing("{`format`:2}"));
    }

    private static void command(byte[] payload) throws InputRefusal {
        require(
                CommandParser.parseGet(payload).command() != null || payload.length > CommandParser.MAX_BYTES,
                "any get is answered");
        ParsedCommand parsed = CommandParser.parseSet(payload, null);
        require((parsed.command() == null) != (parsed.refusal() == null), "there is a command or a refusal");
        new JsonMembers().with("id", parsed.id()).json();
        Command command = parsed.command();
        if (command == null) {
            throw new InputRefusal(parsed.refusal().message());
        }
        require(
                Stream.of(command.brightness(), command.step(), command.transitionSeconds())
                        .allMatch(number -> number == null || Double.isFinite(number)),
                "numbers are finite");
    }

    private static void rollCall(byte[] payload) throws InputRefusal {
        ManualLane lane = new ManualLane();
        ConnectionHandle noBroker = new ConnectionHandle();
        List<String> announced = new ArrayList<>();
        new RollCallResponder("gw", new ReplySender(TOPICS, noBroker), noBroker, lane, () -> announced.add("gw"))
                .received(
                        new BridgeTopics.Address(BridgeTopics.Address.Kind.GROUP, RollCallResponder.NAME),
                        message("roll", payload));
        lane.advance(Duration.ofMinutes(1));
        if (announced.isEmpty()) {
            throw new InputRefusal("it asks for no announcement");
        }
    }

    private static void topic(byte[] input) throws InputRefusal {
        String topic = new String(input, UTF_8);
        boolean forReplies = TOPICS.allowsResponse(topic);
        if (TOPICS.address(TOPICS.withDots(message(topic, new byte[0])).topic()) == null) {
            throw new InputRefusal("it is no command's topic");
        }
        require(!forReplies, "no reply goes to a command's topic");
    }

    private static Received message(String topic, byte[] payload) {
        return new Received(topic, payload, false, null, null, null);
    }
}
