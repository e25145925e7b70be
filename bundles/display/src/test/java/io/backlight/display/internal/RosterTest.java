package io.backlight.display.internal;

import static io.backlight.display.internal.Rig.command;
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

/** Configurations, buses, drivers and brokers coming and going. */
class RosterTest {
    @TempDir
    Path data;

    private Rig rig(String keys) {
        return new Rig(data, "").start(keys);
    }

    private static void unplugBus(Rig rig) {
        rig.roster.providers.remove(rig.offered());
        rig.roster.withdraw(rig.offered());
    }

    private static void plugBus(Rig rig, Bus bus) {
        rig.roster.providers.add(bus);
        rig.roster.changed();
        rig.lane.run();
    }

    @Test
    void aCommandWaitsWhileTheDriverIsReplacedAndTheEnLineStaysTaken() {
        Rig rig = rig("enable.gpio=sim:b:en").lit(40);
        rig.roster.providers.remove(rig.driver);
        rig.roster.withdraw(rig.driver);
        CompletableFuture<Outcome> outcome = rig.submit(command().brightness(20));
        rig.pass(1000);
        assertThatThrownBy(() -> rig.bus.pins().output("sim:b:en")).isInstanceOf(BusException.class);

        rig.roster.providers.add(new Isl976xxDriver());
        rig.roster.changed();
        rig.pass(10_000);
        assertThat(outcome.join()).isInstanceOf(Outcome.Done.class);
        assertThat(rig.history.levels()).containsExactly(0.2);
        assertThat(rig.readings).allMatch(Reading.Answered.class::isInstance);
        assertThat(rig.problems).isEmpty();
    }

    @Test
    void aBusThatStaysAwayMakesTheDisplayUnavailable() {
        Rig rig = rig("").lit(40);
        unplugBus(rig);
        CompletableFuture<Outcome> outcome = rig.submit(command().brightness(20));
        rig.pass(6000);

        assertThat(((Outcome.Refused) outcome.join()).code()).isEqualTo(Outcome.Code.UNAVAILABLE);
        assertThat(rig.state().unavailable()).contains("no bus called 'b'");
        assertThat(rig.problems).map(Problem::key).containsExactly("bus");
        assertThat(rig.readings).singleElement().isInstanceOf(Reading.Unreachable.class);

        plugBus(rig, rig.offered());
        assertThat(rig.state().available()).isTrue();
        assertThat(rig.problems).isEmpty();
        assertThat(rig.history.writes()).isEmpty();
    }

    @Test
    void aSlowFirstTransferIsNoFaultButOneThatNeverEndsIs() {
        Rig rig = rig("").lit(40);
        unplugBus(rig);
        plugBus(rig, new Rig.Segment("b", List.of("b"), new ManualLane(), rig.bus));
        rig.pass(30_000);
        assertThat(rig.readings).noneMatch(Reading.Unreachable.class::isInstance);

        rig.pass(31_000);
        assertThat(rig.readings).last().isInstanceOf(Reading.Unreachable.class);
    }

    @Test
    void aHungBusIsReportedAndItsCommandsAreRefusedForGood() {
        Rig rig = rig("").lit(40);
        ManualLane stuck = new ManualLane();
        unplugBus(rig);
        plugBus(rig, new Rig.Segment("b", List.of("b"), stuck, rig.bus));
        stuck.run();
        CompletableFuture<Outcome> outcome = rig.submit(command().brightness(20));
        rig.pass(6000);

        assertThat(((Outcome.Refused) outcome.join()).code()).isEqualTo(Outcome.Code.UNAVAILABLE);
        assertThat(rig.readings).last().isInstanceOf(Reading.Unreachable.class);

        stuck.run();
        assertThat(rig.state().available()).isTrue();
        assertThat(rig.history.writes()).isEmpty();
    }

    @Test
    void aCommandRefusedWhileItsTransferHungIsUndone() {
        Rig rig = rig("").lit(40);
        ManualLane slow = new ManualLane();
        AtomicBoolean hang = new AtomicBoolean(true);
        Bus hanging = (Bus) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Bus.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("writeByte") && hang.getAndSet(false)) {
                        rig.lane.advance(Duration.ofSeconds(6));
                    }
                    return method.getName().equals("equals")
                            ? System.identityHashCode(proxy) == System.identityHashCode(arguments[0])
                            : method.invoke(rig.bus, arguments);
                });
        unplugBus(rig);
        plugBus(rig, new Rig.Segment("b", List.of("b"), slow, hanging));
        CompletableFuture<Outcome> outcome = rig.submit(command().brightness(20));
        slow.run();

        assertThat(outcome.join()).isInstanceOf(Outcome.Refused.class);
        assertThat(rig.light()).isEqualTo(0.4);
        assertThat(rig.state().brightness()).isEqualTo(40);
    }

    @Test
    void anEditAppliesToALitChipWithoutABlink() {
        Rig rig = rig("").lit(40);
        rig.edit("switching.khz=1200 groups=hall");
        assertThat(rig.history.writes()).map(Object::toString).containsExactly("W 0x2C 0x08=0x1B");
        assertThat(rig.display().info().groups()).containsExactly("all", "hall");

        rig.edit("");
        assertThat(rig.history.writes()).map(Object::toString).endsWith("W 0x2C 0x08=0x1F");
        assertThat(rig.history.lights()).isEmpty();
    }

    @Test
    void anEditedScaleKeepsTheBrightness() {
        Rig rig = rig("dimming=dc").lit(40);
        rig.edit("curve=perceptual");

        assertThat(rig.state())
                .extracting(DisplayState::brightness, DisplayState::pwm, DisplayState::dc)
                .containsExactly(40.0, 29, 255);
        assertThat(rig.history.levels()).allMatch(level -> level < 0.4);
    }

    @Test
    void editedWiringCarriesOver() {
        Rig rig = rig("channels=0-3").lit(40);
        assertThat(rig.edit("channels=0-4").litChannels()).isEqualTo("[0, 1, 2, 3, 4]");

        rig.done(command().channels(Command.Selection.of(0, 4)));
        assertThat(rig.edit("channels=0-3 tied=0-1").litChannels()).isEqualTo("[0, 1]");
    }

    @Test
    void aBadEditKeepsTheLastGoodSettings() {
        Rig rig = rig("curve=perceptual").lit(40);
        rig.edit("curve=linear poll.ms=0");

        assertThat(rig.problems).map(Problem::key).containsExactly("poll.ms");
        assertThat(rig.done(command().brightness(50)).pwm()).isEqualTo(47);
    }

    @Test
    void aDeletedDisplayStaysLitAndIsForgotten() {
        Rig rig = rig("").lit(40);
        Display display = rig.display();
        rig.roster.remove("d", true);
        rig.pass(2000);

        assertThat(display.submit(command().on(false).build()))
                .isCompletedWithValue(new Outcome.Refused(Outcome.Code.UNAVAILABLE, "the display has been deleted"));
        assertThat(rig.displays).isEmpty();
        assertThat(rig.history.transfers()).isEmpty();
        assertThat(data.resolve("displays.json")).content().doesNotContain("\"d\"");
    }

    @Test
    void aChipBehindAMuxMayNotShareItsAddressWithOneBeforeIt() {
        Rig rig = rig("").lit(40);
        plugBus(rig, rig.segment("m.0", "b", "0x70.0"));
        rig.roster.configure(Rig.entry("a", "bus=m.0"));
        rig.pass(6000);
        assertThat(rig.displays.get("a").state().orElseThrow().unavailable()).contains("display 'd' answers at 0x2C");
        assertThat(rig.state().available()).isTrue();

        rig.roster.remove("d", true);
        rig.lane.run();
        assertThat(rig.displays.get("a").state().orElseThrow().available()).isTrue();
    }

    @Test
    void theFailSafeLevelAppliesOnlyAfterAnUnbrokenTimeWithoutABroker() {
        Rig rig = rig("failsafe.brightness=80 failsafe.after.s=60").lit(40);
        rig.pass(50_000);
        rig.roster.providers.brokerCame();
        rig.roster.changed();
        rig.pass(100_000);
        rig.roster.providers.brokerWent();
        rig.roster.changed();
        rig.pass(59_000);
        assertThat(rig.light()).isEqualTo(0.4);

        rig.bus.request("{'silent':true}");
        rig.pass(2000);
        rig.bus.request("{'silent':false}");
        rig.pass(10_000);
        assertThat(rig.history.levels()).containsExactly(0.8);
    }

    @Test
    void aStrappedChipRunsWithNoBus() {
        Rig rig = new Rig(data, "strapped=true")
                .start("bus= mode=pins enable.pwm=sim:b:en fault.gpio=sim:b:fault")
                .lit(40);

        assertThat(rig.light()).isCloseTo(0.4, within(0.001));
        assertThat(rig.display().info().abilities())
                .containsExactly("state", "brightness", "transition", "pwm", "identify");
    }
}
