package io.backlight.transport.sim.internal.chip;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** What a chip has latched from the bus, and what those values mean. */
public final class RegisterFile {
    static final int BRIGHTNESS = 0x00;
    static final int CONTROL = 0x01;
    static final int STATUS = 0x02;
    static final int ID = 0x03;
    static final int CURRENT = 0x07;
    static final int CONFIGURATION = 0x08;
    static final int CHANNELS = 0x09;
    public static final int PLL = 0x0B;

    private static final int BL_CTL = 0x01;
    private static final int PWM_SEL = 0x02;
    private static final int PWM_MD = 0x04;
    private static final int DIRECT_PWM = 0x40;

    private final ChipModel model;
    private final DatasheetReading.DutyWrite dutyWrite;
    private final boolean early;
    private final byte[] latched = new byte[PLL + 1];
    private int mode;

    RegisterFile(ChipModel model, DatasheetReading.DutyWrite dutyWrite) {
        this.dutyWrite = dutyWrite;
        this.model = model;
        early = model.family == ChipModel.Family.EARLY;
        reset();
    }

    void reset() {
        Arrays.fill(latched, (byte) 0);
        mode = 0;
        latched[BRIGHTNESS] = (byte) 0xFF;
        write(CURRENT, 0xFF);
        write(CONFIGURATION, early ? 0xFF : 0x1F);
        write(CHANNELS, 0xFF);
        write(PLL, 0x10);
    }

    public void write(int register, int value) {
        switch (register) {
            case BRIGHTNESS -> latched[register] = takesDuty() ? (byte) value : latched[register];
            case CONTROL -> {
                latched[register] = (byte) (value & (BL_CTL | PWM_SEL | PWM_MD));
                int asked = value & (PWM_SEL | PWM_MD);
                mode = asked == (PWM_SEL | PWM_MD) && !early ? mode : asked;
            }
            case CURRENT -> latched[register] = (byte) value;
            case CHANNELS -> latched[register] = (byte) (value & model.allChannels());
            default -> {
                if (model.has(register)) {
                    latched[register] = (byte) (value & model.settingBits(register));
                }
            }
        }
    }

    public int get(int register) {
        return latched[register] & 0xFF;
    }

    /** A latched register as the bus sees it. Where a datasheet gives two answers, this is the less handy one. */
    public int read(int register, double inputDuty) {
        if (early && register == BRIGHTNESS && isExternal()) {
            return (int) Math.round(255 * inputDuty);
        }
        return early && register == CONFIGURATION ? get(register) | 0xF0 : get(register);
    }

    boolean isOn() {
        return (get(CONTROL) & BL_CTL) != 0;
    }

    boolean detectsShorts() {
        return (get(CONFIGURATION) & (early ? 0b10 : 0b11)) != 0;
    }

    /** The duty of the current sources, given that of the EN/PWM pin and the share that the analog input leaves. */
    public double duty(double inputDuty, double analogShare) {
        if (isExternal() || (get(CONFIGURATION) & DIRECT_PWM) != 0) {
            return inputDuty;
        }
        double programmed = get(BRIGHTNESS) / 255.0;
        return mode == PWM_MD ? programmed : programmed * inputDuty * analogShare;
    }

    public void save(ByteBuffer out) {
        out.put(latched).put((byte) mode);
    }

    public void load(ByteBuffer in) {
        mode = in.get(latched).get();
    }

    private boolean takesDuty() {
        return !isExternal()
                && switch (dutyWrite) {
                    case ALWAYS -> true;
                    case BIT2 -> mode == PWM_MD;
                    case ON -> isOn();
                };
    }

    private boolean isExternal() {
        return (mode & PWM_SEL) != 0;
    }
}
