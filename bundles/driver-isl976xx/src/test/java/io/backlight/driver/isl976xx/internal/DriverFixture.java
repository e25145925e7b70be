package io.backlight.driver.isl976xx.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.Part;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.sim.internal.History;
import io.backlight.transport.sim.internal.SimulatedBus;
import io.backlight.transport.sim.internal.Transfer;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/** The driver on a simulated chip, in fake time. */
final class DriverFixture implements Wiring {
    final ManualLane lane = new ManualLane();
    final History history = new History();
    final List<Reading> readings = new ArrayList<>();
    final List<Pins.Wave> waves = new ArrayList<>();
    final SimulatedBus bus;
    final ChipSettings plan;
    Chip chip;
    /** Is told the register. */
    IntConsumer beforeRead = register -> {};

    /** Runs before each read and each write. */
    Runnable beforeTransfer = () -> {};

    /** Writes to it are acknowledged and dropped. */
    int ignoredRegister = -1;

    int reads;

    private final Pins pins;
    private IntUnaryOperator noise = sent -> sent;

    DriverFixture(Part part) {
        this(part, "", "");
    }

    DriverFixture(Part part, String displayKeys, String boardKeys) {
        bus = SimulatedBus.of("b", ChipKeys.keys("chip=" + part + " " + boardKeys), lane, history);
        plan = ChipKeys.valid(part.name(), displayKeys);
        pins = new Kept(bus.pins(), new HashMap<>(), waves);
        chip = newDriver();
    }

    /** One that knows nothing, as after a restart. */
    Chip newDriver() {
        return new Isl976xxPlan(plan).attach(this);
    }

    /** Takes the chip over, lights it, lets it settle, and forgets all that. */
    DriverFixture lit(int pwm) throws ChipException {
        chip.takeOver(plan.wired());
        chip.apply(on(pwm));
        settle();
        history.clear();
        readings.clear();
        return this;
    }

    /** Spoils so many reads, beginning with the one of this number. */
    void spoil(int first, int count, IntUnaryOperator lie) {
        noise = sent -> reads >= first && reads - first < count ? lie.applyAsInt(sent) : sent;
    }

    /** Has the chip reset once so many more transfers have been made. */
    void resetAfter(int transfers) {
        int[] left = {transfers};
        beforeTransfer = () -> {
            if (left[0]-- == 0) {
                bus.request("{'reset':true}");
            }
        };
    }

    Output on(int pwm) {
        return new Output(true, pwm, 255, plan.wired());
    }

    void settle() {
        lane.advance(Duration.ofSeconds(2));
    }

    /** What a poll of the settled chip proves. */
    Health health() throws ChipException {
        settle();
        chip.poll(false);
        return healths().get(healths().size() - 1);
    }

    List<Health> healths() {
        return readings.stream()
                .filter(Reading.Answered.class::isInstance)
                .map(reading -> ((Reading.Answered) reading).health())
                .toList();
    }

    int register(int number) {
        return ((Number) ((Map<?, ?>) bus.request("{}").get("registers")).get(Text.hex(number))).intValue();
    }

    double light() {
        return ((Number) bus.request("{}").get("light")).doubleValue();
    }

    String condition(String member) {
        return String.valueOf(bus.request("{}").get(member));
    }

    /** As in {@code 0x00=0x66}. */
    List<String> writes() {
        return history.writes().stream()
                .map(write -> Text.hex(write.register()) + "=" + Text.hex(write.value()))
                .toList();
    }

    List<Integer> touched() {
        return history.transfers().stream().map(Transfer::register).toList();
    }

    @Override
    public Bus bus() {
        return (Bus) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Bus.class}, (proxy, method, arguments) -> {
                    if (method.getName().endsWith("Byte")) {
                        beforeTransfer.run();
                    }
                    if (method.getName().equals("readByte")) {
                        beforeRead.accept((Integer) arguments[1]);
                        int received = noise.applyAsInt(bus.readByte((Integer) arguments[0], (Integer) arguments[1]));
                        reads++;
                        return received;
                    }
                    if (method.getName().equals("writeByte") && arguments[1].equals(ignoredRegister)) {
                        return null;
                    }
                    try {
                        return method.invoke(bus, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    @Override
    public Lane lane() {
        return lane;
    }

    @Override
    public Pins pins() {
        return pins;
    }

    @Override
    public void report(Reading reading) {
        readings.add(reading);
    }

    /** Hands out each pin again and again, as a display does. */
    private record Kept(Pins real, Map<String, Pins.Handle> held, List<Wave> waves) implements Pins {
        @Override
        public boolean serves(String pin) {
            return real.serves(pin);
        }

        @Override
        public Pins.Output output(String pin) throws BusException {
            held.put(pin, held.containsKey(pin) ? held.get(pin) : real.output(pin));
            return (Pins.Output) held.get(pin);
        }

        @Override
        public Input input(String pin) throws BusException {
            held.put(pin, held.containsKey(pin) ? held.get(pin) : real.input(pin));
            return (Input) held.get(pin);
        }

        @Override
        public Pwm pwm(String pin) throws BusException {
            held.put(pin, held.containsKey(pin) ? held.get(pin) : new NotedPwm(real.pwm(pin), waves));
            return (Pwm) held.get(pin);
        }
    }

    private record NotedPwm(Pins.Pwm real, List<Pins.Wave> waves) implements Pins.Pwm {
        @Override
        public Pins.Wave read() throws BusException {
            return real.read();
        }

        @Override
        public void write(Pins.Wave wave) throws BusException {
            waves.add(wave);
            real.write(wave);
        }

        @Override
        public void close() {
            real.close();
        }
    }
}
