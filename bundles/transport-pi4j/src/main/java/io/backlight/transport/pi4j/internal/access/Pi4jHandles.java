package io.backlight.transport.pi4j.internal.access;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.i2c.I2C;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.transport.pi4j.internal.access.ProviderContext.Held;
import io.backlight.transport.pi4j.internal.pwm.SysfsPwm;

/** Pi4J's I/O instances, of any provider, as the gateway's devices and pins. */
final class Pi4jHandles {
    private Pi4jHandles() {}

    record Device(Held<I2C> held) implements HardwareAccess.Device {
        @Override
        public int readByte(int register) throws BusException {
            return checked(held.use(device -> device.readRegister(register)));
        }

        @Override
        public void writeByte(int register, int value) throws BusException {
            checked(held.use(device -> device.writeRegister(register, (byte) value)));
        }

        @Override
        public int receiveByte() throws BusException {
            return checked(held.use(I2C::read));
        }

        @Override
        public void sendByte(int value) throws BusException {
            checked(held.use(device -> device.write((byte) value)));
        }

        @Override
        public void close() {
            held.release();
        }

        /** Some providers report a failure as a negative result. */
        private static int checked(int result) throws BusException {
            if (result < 0) {
                throw new BusException(BusException.Kind.TRANSFER, "the Pi4J provider reports error " + result);
            }
            return result;
        }
    }

    record Output(Held<DigitalOutput> held) implements Pins.Output {
        @Override
        public void set(boolean high) throws BusException {
            held.use(output -> output.state(high ? DigitalState.HIGH : DigitalState.LOW));
        }

        @Override
        public void close() {
            held.release();
        }
    }

    record Input(Held<DigitalInput> held) implements Pins.Input {
        @Override
        public boolean isHigh() throws BusException {
            return held.use(DigitalInput::isHigh);
        }

        @Override
        public void close() {
            held.release();
        }
    }

    static final class Pwm implements Pins.Pwm {
        private final Held<com.pi4j.io.pwm.Pwm> held;
        private Wave written = Wave.LOW;

        Pwm(Held<com.pi4j.io.pwm.Pwm> held) {
            this.held = held;
        }

        @Override
        public Wave read() throws BusException {
            return held.use(pwm -> pwm instanceof SysfsPwm exact ? exact.wave() : rounded(pwm));
        }

        @Override
        public void write(Wave wave) throws BusException {
            written = held.use(pwm -> {
                if (pwm instanceof SysfsPwm exact) {
                    exact.wave(wave);
                } else {
                    pwm.frequency(hertz(wave)).dutyCycle(percent(wave)).on();
                }
                return wave;
            });
        }

        @Override
        public void close() {
            held.release();
        }

        /** Pi4J speaks whole hertz; a provider that shows what it was given counts as putting out the exact wave. */
        private Wave rounded(com.pi4j.io.pwm.Pwm pwm) {
            if (!pwm.isOn() || pwm.frequency() <= 0) {
                return Wave.LOW;
            }
            if (written.periodNanos() > 0 && pwm.frequency() == hertz(written) && pwm.dutyCycle() == percent(written)) {
                return written;
            }
            long periodNanos = Math.round(1e9 / pwm.frequency());
            return new Wave(periodNanos, Math.round(periodNanos * (pwm.dutyCycle() / 100.0)));
        }

        private static int hertz(Wave wave) {
            return (int) Math.round(1e9 / wave.periodNanos());
        }

        private static float percent(Wave wave) {
            return (float) (100.0 * wave.highNanos() / wave.periodNanos());
        }
    }
}
