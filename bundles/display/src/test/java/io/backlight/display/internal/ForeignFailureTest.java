package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.bus.Bus;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.chip.ChipPlan;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Reading;
import io.backlight.transport.sim.internal.History;
import io.backlight.transport.sim.internal.SimulatedBus;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Buses and drivers that throw, or are not what they seem. */
class ForeignFailureTest {
    @TempDir
    Path data;

    private DisplayFixture fixture;

    @BeforeEach
    void prepare() {
        fixture = new DisplayFixture(data, "");
    }

    private boolean broken = true;

    /** The real object, and the plans and chips that it makes, but for one method that throws while it is broken. */
    private <T> T breaking(Class<T> type, Object real, String name, Throwable thrown) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().equals("equals")) {
                        return System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
                    }
                    if (broken && method.getName().equals(name)) {
                        throw thrown;
                    }
                    Object result = method.invoke(real, arguments);
                    if (result instanceof Optional<?> plan && plan.isPresent()) {
                        return Optional.of(breaking(ChipPlan.class, plan.get(), name, thrown));
                    }
                    return result instanceof Chip chip ? breaking(Chip.class, chip, name, thrown) : result;
                }));
    }

    private void offer(Bus bus) {
        fixture.registry.providers.add(bus);
        fixture.registry.changed();
        fixture.lane.run();
    }

    private void withdraw(Bus bus) {
        fixture.registry.providers.remove(bus);
        fixture.registry.withdraw(bus);
    }

    private void replaceDriver(ChipDriver next) {
        fixture.registry.providers.remove(fixture.driver);
        fixture.registry.withdraw(fixture.driver);
        fixture.registry.providers.add(next);
    }

    private void assertFaultAndNoChange() {
        fixture.pass(6000);
        assertThat(fixture.readings).last().isInstanceOf(Reading.Unreachable.class);
        assertThat(fixture.send(command().brightness(5))).isInstanceOf(Outcome.Refused.class);
        assertThat(fixture.history.lights()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"readByte,true", "readByte,false", "lane,true", "route,false", "readNanos,false"})
    void aBusThatThrowsIsAFaultUntilItStops(String method, boolean error) {
        fixture.start("").lit(40);
        withdraw(fixture.offered());
        offer(breaking(
                Bus.class, fixture.offered(), method, error ? new StackOverflowError() : new IllegalStateException()));
        assertFaultAndNoChange();
        assertThat(fixture.state().unavailable()).contains(error ? "StackOverflowError" : "IllegalStateException");
        assertThat(fixture.announcements).isLessThan(4);

        broken = false;
        fixture.registry.changed();
        fixture.pass(200);
        assertThat(fixture.done(command().brightness(20)).available()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plan", "spec", "attach", "takeOver", "poll", "milliamps"})
    void aDriverThatThrowsIsAFault(String method) {
        fixture.start("").lit(40);
        replaceDriver(breaking(ChipDriver.class, fixture.driver, method, new AssertionError("defect")));
        assertFaultAndNoChange();
    }

    @Test
    void aDriverThatThrowsKeepsNoOtherFromItsChips() {
        fixture.start("").lit(40);
        replaceDriver(breaking(ChipDriver.class, fixture.driver, "plan", new AssertionError("defect")));
        fixture.registry.providers.add(fixture.driver);
        fixture.done(command().brightness(20));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSimulatedBusNeverStandsInForARealOneOfItsName(boolean simulatedFirst) {
        fixture.start("").lit(40);
        History simulated = new History();
        if (simulatedFirst) {
            withdraw(fixture.offered());
        }
        offer(SimulatedBus.of("b", Map.of("chip", "ISL97673"), fixture.lane, simulated));
        if (simulatedFirst) {
            offer(fixture.offered());
        }
        simulated.clear();
        fixture.done(command().brightness(20));
        assertThat(fixture.light()).isEqualTo(0.2);

        fixture.forget();
        withdraw(fixture.offered());
        assertFaultAndNoChange();
        assertThat(simulated.transfers()).isEmpty();
    }

    @Test
    void ofTwoRealBusesWithOneNameNeitherIsUsed() {
        fixture.start("").lit(40);
        offer(fixture.segment("b", "other"));
        assertFaultAndNoChange();
        assertThat(fixture.problems).singleElement().asString().contains("2 buses are called 'b'");
    }
}
