package io.backlight.example.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.api.fault.Reading;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Xb100ChipTest {
    private static final Output DIM = new Output(true, 51, ChipSpec.FULL, Channels.first(1));

    private final Xb100Model model = new Xb100Model();
    private final Chip chip = attach();

    @Test
    void switchesOnWithoutAFlashAndIsTakenOverWithoutABlink() throws ChipException {
        assertThat(chip.takeOver(Channels.NONE).fresh()).isTrue();
        chip.apply(DIM);

        Chip next = attach();
        assertThat(next.takeOver(Channels.NONE).output()).isEqualTo(DIM);
        next.apply(DIM);

        assertThat(model.light).containsExactly(51);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void aCorruptReadChangesAndRaisesNothing(int which) throws ChipException {
        chip.takeOver(Channels.NONE);
        chip.apply(DIM);
        model.readsUntilCorrupt = which;

        assertThat(chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        chip.apply(DIM);

        assertThat(model.readsUntilCorrupt).isNegative();
        assertThat(model.light).containsExactly(51);
    }

    @Test
    void reportsAResetOnce() throws ChipException {
        chip.takeOver(Channels.NONE);
        chip.apply(DIM);
        model.registers[1] = 0;

        assertThat(chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        chip.poll(false);

        assertThat(model.readings).containsOnlyOnce(new Reading.Reset());
    }

    @Test
    void writesNothingToAnotherChip() {
        model.registers[3] = 0x42;

        assertThatThrownBy(() -> chip.apply(DIM)).hasMessageContaining("has ID 0x42");
        assertThat(model.registers).containsExactly(0xFF, 0x00, 0x00, 0x42);
    }

    private Chip attach() {
        ConfigEntry entry =
                new ConfigEntry(ConfigId.parse("backlight.display-a"), Map.of("chip", "XB100", "address", "0x2C"));
        return new Xb100Driver()
                .plan(new Settings(Cloneable.class, entry))
                .orElseThrow()
                .attach(model);
    }
}
