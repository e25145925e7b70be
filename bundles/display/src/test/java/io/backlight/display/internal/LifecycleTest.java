package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Reading;
import io.backlight.display.internal.store.DisplayStateStore;
import io.backlight.driver.isl976xx.internal.Isl976xxDriver;
import io.backlight.testkit.ManualLane;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Configurations, buses, drivers and brokers coming and going. */
class LifecycleTest {
    @TempDir
    Path data;

    private DisplayFixture fixture(String keys) {
        return new DisplayFixture(data, "").start(keys);
    }

    private static void unplugBus(DisplayFixture fixture) {
        fixture.registry.providers.remove(fixture.offered());
        fixture.registry.withdraw(fixture.offered());
    }

    private static void plugBus(DisplayFixture fixture, Bus bus) {
        fixture.registry.providers.add(bus);
        fixture.registry.changed();
        fixture.lane.run();
    }

    @Test
    void aCommandWaitsWhileTheDriverIsReplacedAndTheEnLineStaysTaken() {
        DisplayFixture fixture = fixture("enable.gpio=sim:b:en").lit(40);
        fixture.registry.providers.remove(fixture.driver);
        fixture.registry.withdraw(fixture.driver);
        CompletableFuture<Outcome> outcome = fixture.submit(command().brightness(20));
        fixture.pass(1000);
        assertThatThrownBy(() -> fixture.bus.pins().output("sim:b:en")).isInstanceOf(BusException.class);

        fixture.registry.providers.add(new Isl976xxDriver());
        fixture.registry.changed();
        fixture.pass(10_000);
        assertThat(outcome.join()).isInstanceOf(Outcome.Done.class);
        assertThat(fixture.history.levels()).containsExactly(0.2);
        assertThat(fixture.readings).allMatch(Reading.Answered.class::isInstance);
        assertThat(fixture.problems).isEmpty();
    }

    @Test
    void aBusThatStaysAwayMakesTheDisplayUnavailable() {
        DisplayFixture fixture = fixture("").lit(40);
        unplugBus(fixture);
        CompletableFuture<Outcome> outcome = fixture.submit(command().brightness(20));
        fixture.pass(6000);

        assertThat(((Outcome.Refused) outcome.join()).code()).isEqualTo(Outcome.Code.UNAVAILABLE);
        assertThat(fixture.state().unavailable()).contains("no bus called 'b'");
        assertThat(fixture.problems).map(Problem::key).containsExactly("bus");
        assertThat(fixture.readings).singleElement().isInstanceOf(Reading.Unreachable.class);

        plugBus(fixture, fixture.offered());
        assertThat(fixture.state().available()).isTrue();
        assertThat(fixture.problems).isEmpty();
        assertThat(fixture.history.writes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4, 9", "22, 27", "1000, 60"})
    void aSlowSwapIsNoFaultButWhatItLeavesMissingIs(int swapSeconds, int faultSeconds) {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.swapEndsAt = fixture.lane.nanoTime() + swapSeconds * 1_000_000_000L;
        unplugBus(fixture);
        fixture.pass(faultSeconds * 1000 - 500);
        assertThat(fixture.readings).isEmpty();
        assertThat(fixture.problems).isEmpty();

        fixture.pass(1000);
        assertThat(fixture.readings).singleElement().isInstanceOf(Reading.Unreachable.class);
    }

    @Test
    void aSlowStopThatTakesTheBusFirstIsNoFault() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.frameworkStopping = true;
        unplugBus(fixture);
        fixture.pass(20_000);

        assertThat(fixture.readings).isEmpty();
        assertThat(fixture.problems).isEmpty();
    }

    @Test
    void aBusThatStopsBeforeTheDisplayHasHeardOfItIsNoFault() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.bus.close();
        fixture.pass(1000);

        assertThat(fixture.send(command().brightness(20))).isInstanceOf(Outcome.Refused.class);
        assertThat(fixture.readings).isEmpty();
        assertThat(fixture.state().available()).isTrue();
    }

    @Test
    void aSlowFirstTransferIsNoFaultButOneThatNeverEndsIs() {
        DisplayFixture fixture = fixture("").lit(40);
        unplugBus(fixture);
        plugBus(fixture, new RoutedBus("b", List.of("b"), new ManualLane(), fixture.bus));
        fixture.pass(30_000);
        assertThat(fixture.readings).noneMatch(Reading.Unreachable.class::isInstance);

        fixture.pass(31_000);
        assertThat(fixture.readings).last().isInstanceOf(Reading.Unreachable.class);
    }

    @Test
    void aHungBusIsReportedAndItsCommandsAreRefusedForGood() {
        DisplayFixture fixture = fixture("").lit(40);
        ManualLane stuck = new ManualLane();
        unplugBus(fixture);
        plugBus(fixture, new RoutedBus("b", List.of("b"), stuck, fixture.bus));
        stuck.run();
        CompletableFuture<Outcome> outcome = fixture.submit(command().brightness(20));
        fixture.pass(6000);

        assertThat(((Outcome.Refused) outcome.join()).code()).isEqualTo(Outcome.Code.UNAVAILABLE);
        assertThat(fixture.readings).last().isInstanceOf(Reading.Unreachable.class);

        stuck.run();
        assertThat(fixture.state().available()).isTrue();
        assertThat(fixture.history.writes()).isEmpty();
    }

    @Test
    void aCommandRefusedWhileItsTransferHungIsUndone() {
        DisplayFixture fixture = fixture("").lit(40);
        ManualLane slow = new ManualLane();
        AtomicBoolean hang = new AtomicBoolean(true);
        Bus hanging = (Bus) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Bus.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("writeByte") && hang.getAndSet(false)) {
                        fixture.lane.advance(Duration.ofSeconds(6));
                    }
                    return method.getName().equals("equals")
                            ? System.identityHashCode(proxy) == System.identityHashCode(arguments[0])
                            : method.invoke(fixture.bus, arguments);
                });
        unplugBus(fixture);
        plugBus(fixture, new RoutedBus("b", List.of("b"), slow, hanging));
        CompletableFuture<Outcome> outcome = fixture.submit(command().brightness(20));
        slow.run();

        assertThat(outcome.join()).isInstanceOf(Outcome.Refused.class);
        assertThat(fixture.light()).isEqualTo(0.4);
        assertThat(fixture.state().brightness()).isEqualTo(40);
    }

    @Test
    void anEditAppliesToALitChipWithoutABlink() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.edit("switching.khz=1200 groups=hall");
        assertThat(fixture.history.writes()).map(Object::toString).containsExactly("W 0x2C 0x08=0x1B");
        assertThat(fixture.display().info().groups()).containsExactly("all", "hall");

        fixture.edit("");
        assertThat(fixture.history.writes()).map(Object::toString).endsWith("W 0x2C 0x08=0x1F");
        assertThat(fixture.history.lights()).isEmpty();
    }

    @Test
    void anEditedScaleKeepsTheBrightness() {
        DisplayFixture fixture = fixture("dimming=dc").lit(40);
        fixture.edit("curve=perceptual");

        assertThat(fixture.state())
                .extracting(DisplayState::brightness, DisplayState::pwm, DisplayState::dc)
                .containsExactly(40.0, 29, 255);
        assertThat(fixture.history.levels()).allMatch(level -> level < 0.4);
    }

    @Test
    void editedWiringCarriesOver() {
        DisplayFixture fixture = fixture("channels=0-3").lit(40);
        assertThat(fixture.edit("channels=0-4").litChannels()).isEqualTo("[0, 1, 2, 3, 4]");

        fixture.done(command().channels(Command.Selection.of(0, 4)));
        assertThat(fixture.edit("channels=0-3 tied=0-1").litChannels()).isEqualTo("[0, 1]");
    }

    @Test
    void aBadEditKeepsTheLastGoodSettings() {
        DisplayFixture fixture = fixture("curve=perceptual").lit(40);
        fixture.edit("curve=linear poll.ms=0");

        assertThat(fixture.problems).map(Problem::key).containsExactly("poll.ms");
        assertThat(fixture.done(command().brightness(50)).pwm()).isEqualTo(47);
    }

    @Test
    void aDeletedDisplayStaysLitAndIsForgottenAfterADay() {
        DisplayFixture fixture = fixture("").lit(40);
        Display display = fixture.display();
        fixture.registry.remove("d", true);
        fixture.lane.advance(DisplayStateStore.UNCLAIMED_KEPT.plusSeconds(2));

        assertThat(display.submit(command().on(false).build()))
                .isCompletedWithValue(new Outcome.Refused(Outcome.Code.UNAVAILABLE, "the display has been deleted"));
        assertThat(fixture.displays).isEmpty();
        assertThat(fixture.history.transfers()).isEmpty();
        assertThat(data.resolve("displays.json")).content().doesNotContain("\"d\"");
    }

    @Test
    void aChipBehindAMuxMayNotShareItsAddressWithOneBeforeIt() {
        DisplayFixture fixture = fixture("").lit(40);
        plugBus(fixture, fixture.segment("m.0", "b", "0x70.0"));
        fixture.registry.configure(DisplayFixture.entry("a", "bus=m.0"));
        fixture.pass(6000);
        assertThat(fixture.displays.get("a").state().orElseThrow().unavailable())
                .contains("display 'd' answers at 0x2C");
        assertThat(fixture.state().available()).isTrue();

        fixture.registry.remove("d", true);
        fixture.lane.run();
        assertThat(fixture.displays.get("a").state().orElseThrow().available()).isTrue();
    }

    @Test
    void theFailSafeLevelAppliesOnlyAfterAnUnbrokenTimeWithoutABroker() {
        DisplayFixture fixture =
                fixture("failsafe.brightness=80 failsafe.after.s=60").lit(40);
        fixture.pass(50_000);
        fixture.registry.brokerCame();
        fixture.pass(100_000);
        fixture.registry.brokerWent();
        fixture.pass(59_000);
        assertThat(fixture.light()).isEqualTo(0.4);

        fixture.bus.request("{'silent':true}");
        fixture.pass(2000);
        fixture.bus.request("{'silent':false}");
        fixture.pass(10_000);
        assertThat(fixture.history.levels()).containsExactly(0.8);
    }

    @Test
    void aStrappedChipRunsWithNoBus() {
        DisplayFixture fixture = new DisplayFixture(data, "strapped=true")
                .start("bus= mode=pins enable.pwm=sim:b:en fault.gpio=sim:b:fault")
                .lit(40);

        assertThat(fixture.light()).isCloseTo(0.4, within(0.001));
        assertThat(fixture.display().info().abilities())
                .containsExactly(
                        "state", "brightness", "transition", "pwm", "identify", "step", "toggle", "for", "auto");
    }
}
