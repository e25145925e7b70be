package io.backlight.api.chip;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.fault.Reading;
import org.osgi.annotation.versioning.ProviderType;

/** What a driver is handed: the way to its chip, a clock, and somewhere to send what it sees. */
@ProviderType
public interface Wiring {
    /** The chip's bus; only for a plan that has one. */
    Bus bus();

    /** The lane on which the chip is called, for its clock and its pauses. */
    Lane lane();

    /**
     * The pins of {@link ChipSpec#pins()}. They are taken at first use and held for as long as the display uses them,
     * also while its driver or bus is replaced. Asking again returns the same pin; a driver never closes one.
     */
    Pins pins();

    /** Takes what the driver saw. A driver reports faults before any write that would erase them. */
    void report(Reading reading);
}
