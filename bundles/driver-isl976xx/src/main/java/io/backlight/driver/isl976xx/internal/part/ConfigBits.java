package io.backlight.driver.isl976xx.internal.part;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The configuration register, 0x08. The ISL97635 and 35A have only the first two fields.
 *
 * @param shortThresholdVolts 0 for off
 */
public record ConfigBits(
        int switchingKhz,
        double shortThresholdVolts,
        int slewPercent,
        boolean pwmToDc,
        boolean directPwm,
        boolean pllOff) {
    public static ConfigBits decode(Part part, int bits) {
        Generation generation = part.generation;
        int defined = bits & part.definedBits(Register.CONFIG);
        int otherKhz = generation.khzWithFswSet == 600 ? 1200 : 600;
        return new ConfigBits(
                (defined & 0x04) != 0 ? generation.khzWithFswSet : otherKhz,
                generation.shortThresholdVolts().get(defined & 0x03),
                generation == Generation.ISL9767X ? 25 * (1 + (defined >> 3 & 0x03)) : 100,
                (defined & 0x20) != 0,
                (defined & 0x40) != 0,
                (defined & 0x80) != 0);
    }

    /** Reserved bits keep their reset values: all that the ISL97635's tables specify is measured with bit 3 set. */
    public int encode(Part part) {
        int bits = part.generation.shortThresholdVolts().indexOf(shortThresholdVolts)
                | (switchingKhz == part.generation.khzWithFswSet ? 0x04 : 0)
                | (slewPercent / 25 - 1) << 3
                | (pwmToDc ? 0x20 : 0)
                | (directPwm ? 0x40 : 0)
                | (pllOff ? 0x80 : 0);
        int defined = part.definedBits(Register.CONFIG);
        return (bits & defined) | (part.generation.configAtReset & ~defined);
    }

    /** The fields that the part has, by configuration key. */
    public Map<String, Object> describe(Part part) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("switching.khz", switchingKhz);
        fields.put("short.threshold.volts", shortThresholdVolts == 0 ? "off" : (Object) shortThresholdVolts);
        if (part.generation == Generation.ISL9767X) {
            fields.put("slew.percent", slewPercent);
            fields.put("pwm.to.dc", pwmToDc);
            fields.put("direct.pwm", directPwm);
        }
        if (part.has(Register.PLL)) {
            fields.put("pll", !pllOff);
        }
        return fields;
    }
}
