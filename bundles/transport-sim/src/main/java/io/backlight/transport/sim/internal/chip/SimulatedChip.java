package io.backlight.transport.sim.internal.chip;

import io.backlight.api.bus.Pins.Wave;
import java.nio.ByteBuffer;

/**
 * One backlight driver with its LEDs. It has no clock: {@link #advance} tells it the time, and must be called before
 * and after anything is done to it.
 */
public final class SimulatedChip {
    /** What can be wrong around a chip, beside its strings. The bit is where stored state keeps it. */
    public enum Condition {
        THERMAL(1),
        OVERCURRENT(2),
        /** No power. */
        UNPLUGGED(4),
        /** Powered, but cut off from the bus. */
        SILENT(8);

        private final int bit;

        Condition(int bit) {
            this.bit = bit;
        }
    }

    public static final int INTERSIL_ID = 0xC8;

    private static final int FAULT = 0x01;
    private static final int THRM_SHDN = 0x02;
    private static final int OV_CURR = 0x04;
    private static final int BL_STAT = 0x08;
    private static final int ONE_CH_SD = 0x10;
    private static final int TWO_CH_SD = 0x20;
    private static final long TURN_ON_NANOS = 4_000_000;
    private static final long PWM_CYCLE_NANOS = 10_000_000;
    private static final long LONG_AGO_NANOS = 1_000_000_000;
    private static final double LOW_DUTY = 0.1;
    private static final double[] DERATING = {1, 0.76, 0.53, 0.30};

    public final ChipModel model;
    final RegisterFile registers;
    public final LedStrings strings;
    public final EnableInput enable;
    private final boolean strapped;
    private final DatasheetReading reading;
    private int conditions;
    private int id = INTERSIL_ID;
    private double analogShare = 1;
    private long now;
    private long onSince;
    private boolean on;
    private boolean faultLatched;
    private boolean overheated;
    private boolean thermalLatched;
    private boolean outputShorted;
    private int thermalTrips;

    /** A chip with a bus has EN pulled up; a strapped one has it pulled down, or it would start at full light. */
    public SimulatedChip(ChipModel model, int wired, boolean strapped, DatasheetReading reading, long now) {
        this.reading = reading;
        this.model = model;
        this.strapped = strapped;
        this.now = now;
        registers = new RegisterFile(model, reading.dutyWrite());
        strings = new LedStrings(wired & model.allChannels(), model.family.stringTimeoutNanos);
        enable = new EnableInput(model.family, strapped ? Wave.LOW : EnableInput.HIGH, now);
    }

    /** Lets the chip react to the time that has passed and to whatever was done to it. */
    public void advance(long time) {
        now = time;
        enable.advance(now);
        if (!isPowered()) {
            reset();
        }
        boolean wanted = isPowered() && (strapped || registers.isOn());
        if (wanted != on) {
            on = wanted;
            onSince = now;
            faultLatched &= !strapped && reading.faultClear() != DatasheetReading.FaultClear.TOGGLE;
            thermalLatched = false;
            strings.rearm(model.allChannels());
        }
        boolean hot = on && has(Condition.THERMAL);
        if (hot && !overheated) {
            thermalTrips = Math.min(thermalTrips + 1, DERATING.length - 1);
        }
        overheated = hot;
        thermalLatched |= hot && reading.thermalBit() == DatasheetReading.ThermalBit.LATCHED;
        boolean staysDown = outputShorted && model.family == ChipModel.Family.LATE;
        outputShorted = staysDown || (on && has(Condition.OVERCURRENT));
        long upAt = now + Math.max(0, TURN_ON_NANOS - (now - onSince));
        strings.drive(driven(), upAt);
        strings.watch(registers.detectsShorts(), upAt);
        strings.advance(now);
        faultLatched |= faultBits() != 0;
    }

    /** How long until the chip does something by itself. */
    public long nanosToNextChange() {
        return Math.min(enable.nanosToShutdown(now), strings.nanosToTrip(now));
    }

    /** Everything latched is lost, and no fault is raised. */
    public void brownOut() {
        reset();
        enable.powerUp();
    }

    private void reset() {
        registers.reset();
        strings.rearm(model.allChannels());
        on = false;
        faultLatched = false;
        overheated = false;
        thermalLatched = false;
        outputShorted = false;
        thermalTrips = 0;
    }

    public boolean answers() {
        return !strapped && isPowered() && !has(Condition.SILENT) && enable.isBusReady(now);
    }

    public int read(int register) {
        return switch (register) {
            case RegisterFile.STATUS -> faultBits() | (faultLatched ? FAULT : 0) | (isUp() ? BL_STAT : 0);
            case RegisterFile.ID -> id;
            case RegisterFile.CHANNELS -> healthyChannels();
            default -> model.has(register) ? registers.read(register, enable.duty()) : 0xFF;
        };
    }

    public void write(int register, int value) {
        if (register == RegisterFile.STATUS) {
            faultLatched &= reading.faultClear()
                    != ((value & FAULT) == 0 ? DatasheetReading.FaultClear.WRITE0 : DatasheetReading.FaultClear.WRITE1);
        }
        registers.write(register, value);
        strings.rearm(~enabled());
    }

    /** The light of each lit string, where 1 is full current all the time. */
    public double light() {
        return lit() == 0 ? 0 : level() * derating();
    }

    public int lit() {
        return strings.lit(driven());
    }

    public int enabled() {
        return strapped ? strings.wired() : registers.get(RegisterFile.CHANNELS);
    }

    public double derating() {
        return DERATING[thermalTrips];
    }

    public boolean flagsFault() {
        return faultLatched;
    }

    public boolean has(Condition condition) {
        return (conditions & condition.bit) != 0;
    }

    public void set(Condition condition, boolean present) {
        if (condition == Condition.UNPLUGGED && has(condition) && !present) {
            enable.powerUp();
        }
        conditions = present ? conditions | condition.bit : conditions & ~condition.bit;
    }

    public void setId(int value) {
        id = value;
    }

    /** Overdrives the PWMO pin: 0.21 V leaves all of the light and 1.21 V none. */
    public void setAnalogVolts(double volts) {
        analogShare = Math.max(0, Math.min(1, 1.21 - volts));
    }

    public void save(ByteBuffer out) {
        registers.save(out);
        strings.save(out);
        enable.save(out);
        out.put((byte) conditions).put((byte) id).put((byte) thermalTrips).putDouble(analogShare);
        out.put((byte) ((on ? 1 : 0)
                | (faultLatched ? 2 : 0)
                | (overheated ? 4 : 0)
                | (outputShorted ? 8 : 0)
                | (thermalLatched ? 16 : 0)));
    }

    /** A start-up that was under way has ended meanwhile. */
    public void load(ByteBuffer in) {
        registers.load(in);
        strings.load(in);
        enable.load(in);
        conditions = in.get();
        id = in.get() & 0xFF;
        thermalTrips = in.get() & 3;
        analogShare = in.getDouble();
        int flags = in.get();
        on = (flags & 1) != 0;
        faultLatched = (flags & 2) != 0;
        overheated = (flags & 4) != 0;
        outputShorted = (flags & 8) != 0;
        thermalLatched = (flags & 16) != 0;
        onSince = now - LONG_AGO_NANOS;
        strings.drive(driven(), onSince);
    }

    private boolean isPowered() {
        return enable.isAwake() && !has(Condition.UNPLUGGED);
    }

    private boolean isRunning() {
        return on && !overheated && !outputShorted;
    }

    /** The light may come at once, but the status takes all the time that the datasheets allow. */
    private boolean isUp() {
        return isRunning() && now - onSince >= TURN_ON_NANOS;
    }

    private double duty() {
        return strapped ? enable.duty() : registers.duty(enable.duty(), analogShare);
    }

    private double level() {
        return duty() * registers.get(RegisterFile.CURRENT) / 255;
    }

    private int driven() {
        return isRunning() && level() > 0 ? enabled() : 0;
    }

    private int faultBits() {
        int down = Integer.bitCount(strings.tripped());
        return (overheated || thermalLatched ? THRM_SHDN : 0)
                | (on && outputShorted ? OV_CURR : 0)
                | (down >= 1 ? ONE_CH_SD : 0)
                | (down >= 2 ? TWO_CH_SD : 0);
    }

    private int healthyChannels() {
        if (!isUp() || driven() == 0) {
            return 0;
        }
        int healthy = driven() & ~strings.tripped();
        boolean stretched = model.family == ChipModel.Family.LATE && duty() < LOW_DUTY;
        long softStartNanos = model.family.softStartNanos * (stretched ? 2 : 1);
        if (reading.channelOk() == DatasheetReading.ChannelOk.LATE) {
            healthy &= strings.conductingSince(now - softStartNanos - PWM_CYCLE_NANOS);
        }
        if (now - onSince < TURN_ON_NANOS + softStartNanos) {
            // The output is still rising, and only some strings have reached their current.
            return healthy & 0x55;
        }
        return model == ChipModel.ISL97635A ? healthy | 0xC0 : healthy;
    }
}
