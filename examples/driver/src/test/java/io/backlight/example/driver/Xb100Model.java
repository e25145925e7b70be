package io.backlight.example.driver;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Reading;
import java.util.ArrayList;
import java.util.List;

/** An XB100 on a bus of its own, which keeps every change of its light and all that the driver reports. */
final class Xb100Model implements Bus, Wiring {
    final int[] registers = {0xFF, 0x00, 0x00, 0xC8};
    final List<Integer> light = new ArrayList<>();
    final List<Reading> readings = new ArrayList<>();

    /** Counts reads down to the one that is corrupt. */
    int readsUntilCorrupt = -1;

    @Override
    public int readByte(int address, int register) {
        return readsUntilCorrupt-- == 0 ? 0x00 : registers[register];
    }

    @Override
    public void writeByte(int address, int register, int value) {
        int before = level();
        registers[register] = value;
        if (level() != before) {
            light.add(level());
        }
    }

    private int level() {
        return (registers[1] & 1) * registers[0];
    }

    @Override
    public void report(Reading reading) {
        readings.add(reading);
    }

    @Override
    public Bus bus() {
        return this;
    }

    @Override
    public String name() {
        return "model";
    }

    @Override
    public List<String> route() {
        return List.of(name());
    }

    @Override
    public long readNanos() {
        return 0;
    }

    @Override
    public int receiveByte(int address) {
        throw new AssertionError("the XB100 has no such transfer");
    }

    @Override
    public void sendByte(int address, int value) {
        throw new AssertionError("the XB100 has no such transfer");
    }

    @Override
    public Lane lane() {
        throw new AssertionError("the XB100 needs no pause");
    }

    @Override
    public Pins pins() {
        throw new AssertionError("the XB100 has no pins");
    }
}
