package io.backlight.mqtt.sparkplug.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.fault.Probe;
import io.backlight.api.journal.Occurrence;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodecTest;
import io.backlight.support.topic.TopicFilters;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.eclipse.tahu.message.model.MetricDataType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A display whose state changes in the order that the test chooses. */
class DeviceReportTest extends NodeFixture implements Display {
    private static final DisplayState LIT = DisplayState.builder()
            .on(true)
            .brightness(40)
            .channels(Channels.first(6))
            .build();

    private final List<Command> commands = new ArrayList<>();
    private DisplayState state = LIT;

    @BeforeEach
    void startTheNode() {
        displays.put("lobby", this);
        start();
    }

    private void show(DisplayState next) {
        state = next;
        node.changed("lobby");
        lane.advance(Duration.ofMillis(100));
    }

    private static DisplayState away(FaultType... faults) {
        return LIT.toBuilder()
                .unavailable("no answer")
                .faults(Stream.of(faults).map(Fault::of).collect(Collectors.toSet()))
                .build();
    }

    private void write(String metric, MetricDataType type, Object value) throws Exception {
        receive("plant/DCMD/gw/lobby", PayloadCodecTest.write(metric, type, value));
    }

    @ParameterizedTest
    @CsvSource({"UNREACHABLE, Faults/Unreachable", "WRONG_CHIP, Faults/Wrong Chip"})
    void theCauseComesBeforeTheDeathAndIsGoneAtTheNextBirth(FaultType type, String metric) {
        connect();
        show(away());
        show(away(type));
        show(away(type).toBuilder().unavailable(null).build());

        assertThat(types()).containsExactly("NBIRTH", "DBIRTH", "DDATA", "DDEATH", "DBIRTH");
        assertThat(values("DDATA", metric)).containsExactly(true);
        assertThat(values("DBIRTH", metric)).containsExactly(false, false);
    }

    @Test
    void aDeathDoesNotWaitLongForItsCauseWhichStillFollows() {
        connect();
        show(away());
        lane.advance(MetricPublisher.DIAGNOSIS);
        assertThat(types()).endsWith("DDEATH");

        show(away(FaultType.UNREACHABLE));
        lane.advance(Duration.ofHours(1));

        assertThat(types()).containsExactly("NBIRTH", "DBIRTH", "DDEATH", "DBIRTH", "DDEATH");
        assertThat(values("DBIRTH", "Faults/Unreachable")).containsExactly(false, true);
    }

    @ParameterizedTest
    @CsvSource({"hall.2, hall/2, false", "hall.2.a, hall/2/a, true", "hall.2, hall.2, true"})
    void aDottedDeviceIsWrittenOnceWhetherOrNotTheBrokerMakesSlashesOfDots(String name, String delivered, boolean late)
            throws Exception {
        if (late) {
            connect();
            assertThat(link.filters).hasSize(2);
        }
        displays.put(name, this);
        node.changed(name);
        if (!late) {
            connect();
        }
        lane.run();

        String topic = "plant/DCMD/gw/" + delivered;
        receive(topic, PayloadCodecTest.write("Brightness", MetricDataType.Double, 20.0));

        assertThat(link.filters)
                .filteredOn(filter -> TopicFilters.matches(filter, "spBv1.0/" + topic))
                .hasSize(1);
        assertThat(commands).extracting(Command::brightness).containsExactly(20.0);
    }

    @Test
    void aHostThatJoinsLateLearnsOfADeadDevice() {
        state = away(FaultType.UNREACHABLE);
        connect();

        assertThat(types()).containsExactly("NBIRTH", "DBIRTH", "DDEATH");
        assertThat(values("DBIRTH", "Faults/Unreachable")).containsExactly(true);
    }

    @Test
    void theLastChipResetIsInEveryLaterBirth() {
        connect();
        happen(Occurrence.raised(Instant.ofEpochMilli(5000), "lobby", Fault.of(FaultType.CHIP_RESET)));
        lane.advance(Duration.ofDays(1));
        node.lost();
        link.sent.clear();

        start();
        connect();

        assertThat(values("DBIRTH", "Faults/Last Chip Reset"))
                .singleElement()
                .asInstanceOf(InstanceOfAssertFactories.DATE)
                .hasTime(5000);
    }

    @Test
    void aHoldAppliesOnceToTheNextWriteOfTheLight() throws Exception {
        connect();
        write("Device Control/Hold For", MetricDataType.Int32, 600);
        write("Device Control/Step", MetricDataType.Int32, -10);
        write("Device Control/Toggle", MetricDataType.Boolean, true);
        write("Device Control/Auto", MetricDataType.Boolean, true);

        assertThat(commands)
                .containsExactly(
                        Command.builder().build(),
                        Command.builder()
                                .step(-10)
                                .holdFor(Duration.ofMinutes(10))
                                .build(),
                        Command.builder().toggle().build(),
                        Command.builder().action(Command.Action.AUTO).build());
        assertThat(values("DDATA", "Device Control/Hold For")).containsExactly(600.0, 0.0);
    }

    @Override
    public String name() {
        return "lobby";
    }

    @Override
    public DisplayInfo info() {
        return new DisplayInfo(
                "ISL97673",
                "b",
                0x2C,
                List.of(ALL),
                Channels.first(6),
                Map.of(),
                List.of("state", "brightness", "step", "toggle", "for", "auto"),
                Map.of());
    }

    @Override
    public Optional<DisplayState> state() {
        return Optional.of(state);
    }

    @Override
    public CompletionStage<Outcome> submit(Command command) {
        commands.add(command);
        return CompletableFuture.completedStage(new Outcome.Done(state, false));
    }

    @Override
    public Probe probe() {
        throw new UnsupportedOperationException();
    }

    @Override
    public CompletionStage<List<String>> dumpRegisters() {
        throw new UnsupportedOperationException();
    }
}
