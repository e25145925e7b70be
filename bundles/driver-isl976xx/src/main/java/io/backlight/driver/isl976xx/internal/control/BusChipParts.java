package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.chip.Wiring;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.access.RetryingTransfers;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;

/** What the sequences for one chip on a bus share. */
record BusChipParts(
        ChipSettings plan,
        Wiring wiring,
        ChipRegisters registers,
        RegisterCache cache,
        SettlingTimes settling,
        ControlRegister control,
        ChannelMask mask,
        HealthReader healthReader,
        OutputWriter writer) {
    static BusChipParts of(ChipSettings plan, Wiring wiring, RetryingTransfers transfers, EnablePin pin) {
        ChipRegisters registers = new ChipRegisters(plan.part(), transfers, wiring);
        RegisterCache cache = new RegisterCache(registers);
        SettlingTimes settling = new SettlingTimes(wiring.lane());
        ChannelMask mask = new ChannelMask(plan, registers, cache, settling, wiring.lane());
        return new BusChipParts(
                plan,
                wiring,
                registers,
                cache,
                settling,
                new ControlRegister(registers),
                mask,
                new HealthReader(registers, settling, plan.ganged() > 1),
                new OutputWriter(plan, cache, pin, mask));
    }
}
