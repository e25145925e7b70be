package io.backlight.example.driver;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.chip.ChipPlan;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Wiring;
import io.backlight.api.config.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.osgi.service.component.annotations.Component;

/** Reads the keys of a display whose {@code chip} is an XB100. It touches no hardware. */
@Component
public final class Xb100Driver implements ChipDriver {
    private static final String MODEL = "XB100";

    @Override
    public List<String> models() {
        return List.of(MODEL);
    }

    @Override
    public Optional<ChipPlan> plan(Settings settings) {
        if (!settings.is("chip", MODEL)) {
            return Optional.empty();
        }
        // Asking for a key makes it a known one; a bad value is recorded in the settings.
        return Optional.of(
                new Xb100Plan(settings.integer("address", 0x08, 0x77), settings.optionalDecimal("led.ma", 1, 50)));
    }

    /** A record, as the display keeps its chip for as long as the plan stays equal. */
    private record Xb100Plan(int address, OptionalDouble ledMilliamps) implements ChipPlan {
        @Override
        public ChipSpec spec() {
            return new ChipSpec(
                    MODEL,
                    new ChipSpec.BusUse(address, 400, 2, 1),
                    1,
                    Xb100Chip.ONLY_CHANNEL,
                    new ChipSpec.Range(0, ChipSpec.FULL),
                    ChipSpec.Range.FIXED,
                    Map.of(),
                    Map.of());
        }

        @Override
        public OptionalDouble milliamps(int dc) {
            return ledMilliamps;
        }

        @Override
        public Chip attach(Wiring wiring) {
            return new Xb100Chip(new Xb100Registers(address, wiring), wiring);
        }
    }
}
