package io.backlight.display.internal.config;

import io.backlight.api.display.Display;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.display-<name>.cfg}. The chip's driver reads those that concern the chip. */
@ObjectClassDefinition(
        id = Display.PID,
        name = "Backlight display",
        description = "One panel and the chip that lights it.")
public @interface DisplayConfig {
    @AttributeDefinition(description = "The bus that the chip is on. Left out in mode pins.", required = false)
    String bus() default "";

    @AttributeDefinition(description = "The part, such as ISL97673. The chips cannot tell it themselves.")
    String chip();

    @AttributeDefinition(
            description = "The chip's address, 0x2C if left out; the datasheets' 0x58 means 0x2C.",
            defaultValue = "",
            required = false)
    String address() default "0x2C";

    @AttributeDefinition(description = "The channels that have LEDs, as 0-3 or 0,1,2,3.", required = false)
    String channels() default "all";

    @AttributeDefinition(description = "Channels joined into one string each, as 0-1; 2-3.", required = false)
    String tied() default "";

    @AttributeDefinition(description = "Names for sets of channels, as red:0-1; green:2-3.", required = false)
    String channel_sets() default "";

    @AttributeDefinition(description = "The groups that the display is in, beside all.", required = false)
    String groups() default "";

    @AttributeDefinition(description = "How often the chip is asked for faults.", required = false)
    int poll_ms() default 100;

    @AttributeDefinition(
            description = "Where the duty comes from: smbus, external, dpst, analog or pins.",
            required = false)
    String mode() default "smbus";

    @AttributeDefinition(description = "What brightness sets: pwm, dc or combined.", required = false)
    String dimming() default "pwm";

    @AttributeDefinition(description = "How brightness maps to light: linear or perceptual.", required = false)
    String curve() default "linear";

    @AttributeDefinition(description = "The share of the chip's light at the lowest brightness.", required = false)
    double level_min_percent() default 0;

    @AttributeDefinition(description = "The share of the chip's light at a brightness of 100.", required = false)
    double level_max_percent() default 100;

    @AttributeDefinition(
            description = "What to do with a chip that has lost power: restore, on or off.",
            required = false)
    String power_on() default "restore";

    @AttributeDefinition(description = "Whether faults are retried automatically, a few times.", required = false)
    boolean auto_recover() default false;

    @AttributeDefinition(description = "The brightness to go to without a broker, in percent.", required = false)
    String failsafe_brightness() default "";

    /** Metatype is shown no default: a container would fill it in, and the key is refused without its partner. */
    @AttributeDefinition(
            description = "Seconds without a broker until the fail-safe level; 300 if left out.",
            defaultValue = "",
            required = false)
    String failsafe_after_s() default "300";

    @AttributeDefinition(description = "How many chips answer together at the address.", required = false)
    int ganged() default 1;

    @AttributeDefinition(description = "The resistor that sets the full current.", required = false)
    String rset_ohms() default "";

    @AttributeDefinition(description = "A ceiling on each channel's current; needs rset.ohms.", required = false)
    String current_limit_ma() default "";

    @AttributeDefinition(description = "The boost converter's frequency: 600 or 1200.", required = false)
    String switching_khz() default "";

    @AttributeDefinition(description = "The voltage at which a string counts as shorted, or off.", required = false)
    String short_threshold_volts() default "";

    @AttributeDefinition(description = "The boost switch's slew rate: 25, 50, 75 or 100.", required = false)
    String slew_percent() default "";

    @AttributeDefinition(description = "Whether the duty is turned into a steady current.", required = false)
    String pwm_to_dc() default "";

    @AttributeDefinition(description = "Whether the LEDs follow the EN/PWM pin directly.", required = false)
    String direct_pwm() default "";

    @AttributeDefinition(description = "The shift between channels: off, equal, or a step in 255ths.", required = false)
    String phase() default "";

    @AttributeDefinition(description = "Whether the dimming rate is locked to VSYNC: on or off.", required = false)
    String pll() default "";

    @AttributeDefinition(description = "The frame rate on the VSYNC pin.", required = false)
    String vsync_hz() default "";

    @AttributeDefinition(description = "The dimming rate for the PLL to come closest to.", required = false)
    String pwm_hz() default "";

    @AttributeDefinition(description = "The capacitor on the FPWM pin.", required = false)
    String fpwm_nf() default "";

    @AttributeDefinition(description = "The resistor on the FPWM pin.", required = false)
    String fpwm_ohms() default "";

    @AttributeDefinition(description = "The supply voltage.", required = false)
    String input_volts() default "";

    @AttributeDefinition(
            description = "The forward voltage of one string; with rset.ohms it gives energyWh.",
            required = false)
    String string_volts() default "";

    @AttributeDefinition(description = "The upper resistor of the overvoltage divider.", required = false)
    String ovp_upper_ohms() default "";

    @AttributeDefinition(description = "The lower resistor of the overvoltage divider.", required = false)
    String ovp_lower_ohms() default "";

    @AttributeDefinition(description = "The voltage on the analog input, in mode analog.", required = false)
    String analog_volts() default "";

    @AttributeDefinition(description = "The GPIO line that holds EN high, as gpiochip0:17.", required = false)
    String enable_gpio() default "";

    @AttributeDefinition(description = "The PWM output on the EN/PWM pin, as pwmchip0:0.", required = false)
    String enable_pwm() default "";

    /** As with {@link #failsafe_after_s}, Metatype is shown no default. */
    @AttributeDefinition(
            description = "The rate of that PWM output; 1000 if left out.",
            defaultValue = "",
            required = false)
    String enable_pwm_hz() default "1000";

    @AttributeDefinition(description = "The fixed duty of that PWM output in mode dpst.", required = false)
    String enable_duty_percent() default "";

    @AttributeDefinition(description = "The GPIO line on the fault flag, in mode pins.", required = false)
    String fault_gpio() default "";
}
