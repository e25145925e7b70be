package io.backlight.transport.sim.internal.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.bus.sim-<name>.cfg}. */
@ObjectClassDefinition(
        id = SimConfig.PID,
        name = "Backlight simulated bus",
        description = "Simulated chips, with or without muxes.")
public @interface SimConfig {
    public String PID = "backlight.bus.sim";

    @AttributeDefinition(
            description = "ISL97635, ISL97635A, ISL97673 or ISL97674; with muxes, a list that repeats along the ports.")
    public String chip();

    @AttributeDefinition(
            description = "The bus clock, which sets how long a transfer takes; 0 for no delay.",
            required = false)
    int clock_khz() default 100;

    @AttributeDefinition(
            description = "The channels that have LEDs, as 0-3 or 0,1,2,3; all if left out.",
            required = false)
    public String channels() default "";

    @AttributeDefinition(
            description = "How many chips share each place: writes reach all, reads are ANDed.",
            required = false)
    public int ganged() default 1;

    @AttributeDefinition(
            description = "Addresses of PCA954x muxes, with a chip behind each port; 0x70.3/0x71 is behind another.",
            required = false)
    public String muxes() default "";

    @AttributeDefinition(description = "How many ports each mux has: 2, 4 or 8.", required = false)
    int mux_ports() default 8;

    @AttributeDefinition(description = "An ISL97673 strapped to work with no bus, by its pins alone.", required = false)
    public boolean strapped() default false;

    @AttributeDefinition(
            description = "A file to which each change of light and each request is appended; relative to <data>/sim.",
            required = false)
    public String record() default "";

    @AttributeDefinition(
            description = "When register 0x00 takes a write: always, bit2 (with that control bit set) or on.",
            required = false)
    String duty_write() default "always";

    @AttributeDefinition(
            description = "When register 0x09 shows a newly enabled channel: instant or late.",
            required = false)
    String channel_ok() default "instant";

    @AttributeDefinition(
            description = "The thermal bit is live, or stays latched until the backlight is switched.",
            required = false)
    String thermal_bit() default "live";

    @AttributeDefinition(description = "What clears the FAULT bit: toggle, write0 or write1.", required = false)
    String fault_clear() default "toggle";

    @AttributeDefinition(description = "The share of reads that are spoiled, 0 to 100.", required = false)
    double noise_percent() default 0;

    @AttributeDefinition(description = "Chooses which reads are spoiled, and how.", required = false)
    int noise_seed() default 1;
}
