package io.backlight.transport.pi4j.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.bus.Pins;
import io.backlight.transport.pi4j.internal.access.HardwareAccess;
import io.backlight.transport.pi4j.internal.access.Pi4jAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pins under the names that outlast a boot, and across a replug. */
class PinLookupTest {
    @TempDir
    Path root;

    private FakeGpioKernel kernel;
    private LinuxPins running;
    private LinuxPins checking;

    @BeforeEach
    void start() {
        kernel = new FakeGpioKernel(root);
        Supplier<HardwareAccess> platform = () -> new Pi4jAccess(() -> kernel, root, root, id -> Optional.empty());
        running = new LinuxPins(platform, false);
        checking = new LinuxPins(platform, true);
    }

    @AfterEach
    void stop() {
        running.deactivate();
        checking.deactivate();
        assertThat(kernel.openDescriptors()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpiochip4:2", "INT3450:00:2", "BL_EN", "INT3450:00:BL_EN", "gpiochip4:BL_EN", "@/link:2"})
    void aLineIsFoundByEachOfItsNames(String written) throws Exception {
        kernel.plug(0, "hidden", "x").forbidden = true;
        var other = kernel.plug(1, "other", "a", "b", "c");
        var wanted = kernel.plug(4, "INT3450:00", "", "GPIO1", "BL_EN");
        Files.createSymbolicLink(root.resolve("link"), root.resolve("gpiochip4"));
        String name = written.replace("@", root.toString());

        assertThat(Pins.providerOf(name, List.of(checking))).isPresent();
        assertThat(checking.objection("enable.gpio", name)).isEmpty();
        assertThat(wanted.driven).as("a check drives nothing").isEmpty();
        running.output(name);

        assertThat(wanted.driven).isEqualTo(Map.of(2, true));
        assertThat(other.driven).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "GPIO71 | the nearest name is 'GPIO17'",
                "soc:9 | there is no line '9' on gpiochip0 'soc'",
                "sok:1 | gpiochip0 'soc', gpiochip1 'ft260'",
                "ft260:0 | may be gpiochip1:0 or gpiochip2:0",
                "GPIOA | may be gpiochip1:0 or gpiochip2:0"
            })
    void aNameThatLeadsToNoLineOrToSeveralDrivesNoneAndFailsTheCheck(String name, String remedy) throws Exception {
        var chips = List.of(
                kernel.plug(0, "soc", "GPIO17", ""),
                kernel.plug(1, "ft260", "GPIOA"),
                kernel.plug(2, "ft260", "GPIOA"));

        assertThatThrownBy(() -> running.output(name)).hasMessageContaining(remedy);
        assertThat(checking.objection("enable.gpio", name).orElseThrow()).contains(remedy);
        assertThat(running.objection("enable.gpio", name))
                .as("its chip may yet be plugged in")
                .isEmpty();
        assertThat(chips).allMatch(chip -> chip.driven.isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "enable.gpio,17",
        "enable.gpio,0x11",
        "enable.gpio,0:17",
        "enable.gpio,gpio0:17",
        "enable.gpio,gpiochip0",
        "enable.gpio,gpiochip0 17",
        "enable.gpio,gpiochip0:-1",
        "enable.gpio,/dev/gpiochip0",
        "enable.gpio,pi4j:x:y",
        "fault.gpio,pwmchip0:0",
        "enable.pwm,0",
        "enable.pwm,PWM0",
        "enable.pwm,gpiochip0:18",
        "enable.pwm,pwmchip0:a"
    })
    void aNameThatCanNeverWorkIsAlwaysRefusedWithWhatToWrite(String key, String name) {
        assertThat(Pins.providerOf(name, List.of(running))).isPresent();
        assertThat(running.objection(key, name).orElseThrow())
                .contains(name, key.endsWith("pwm") ? "name one as pwmchip0:0" : "name one as gpiochip0:17");
    }

    @Test
    void onAMachineWithoutPinsTheCheckTakesOnlyNamesThatSayWhichChip() {
        assertThat(List.of("gpiochip0:17", "pinctrl-bcm2711:17", "/dev/panel-gpio:3", "pi4j:theirs:17"))
                .allMatch(name -> checking.objection("enable.gpio", name).isEmpty());
        assertThat(checking.objection("enable.pwm", "fe20c000.pwm:0")).isEmpty();
        assertThat(checking.objection("enable.gpio", "GPIO17").orElseThrow()).contains("GPIO17", "gpiochip0:17");
        assertThat(running.mayServe("sim:bench:en")).isFalse();
    }

    @Test
    void linesAreRequestedAgainWhenTheirAdapterComesBackUnderAnotherNumber() throws Exception {
        kernel.plug(1, "ft260", "GPIOA", "GPIOB");
        Pins.Output enable = running.output("ft260:0");
        Pins.Input fault = running.input("GPIOB");

        kernel.unplug(1);
        var stranger = kernel.plug(1, "relays", "K1", "K2");
        assertThatThrownBy(() -> enable.set(true)).hasMessageContaining("no GPIO chip has the label 'ft260'");
        var back = kernel.plug(2, "ft260", "GPIOA", "GPIOB");
        enable.set(true);

        assertThat(back.driven).isEqualTo(Map.of(0, true));
        assertThat(stranger.driven).isEmpty();
        assertThat(fault.isHigh()).isTrue();
        assertThat(kernel.openDescriptors()).isEqualTo(2);
        enable.close();
        assertThatThrownBy(() -> enable.set(true)).hasMessageContaining("released");
        assertThat(kernel.openDescriptors()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fe20c000.pwm:0", "@/devices/fe20c000.pwm:0"})
    void aPwmChipIsFollowedByItsDevice(String written) throws Exception {
        pwmChip(0, "fan.pwm");
        Path first = pwmChip(2, "fe20c000.pwm");
        Pins.Pwm pwm = running.pwm(written.replace("@", root.toString()));
        Files.move(first, root.resolve("pwmchip5"));

        pwm.write(new Pins.Wave(1000, 400));

        assertThat(root.resolve("pwmchip5/pwm0/duty_cycle")).hasContent("400");
        assertThat(root.resolve("pwmchip0/pwm0/duty_cycle")).hasContent("0");
        assertThat(checking.objection("enable.pwm", "fe20c000:0").orElseThrow()).contains("pwmchip5 'fe20c000.pwm'");
    }

    private Path pwmChip(int number, String device) throws IOException {
        Path channel = Files.createDirectories(root.resolve("pwmchip" + number + "/pwm0"));
        for (String file : List.of("period", "duty_cycle", "enable")) {
            Files.writeString(channel.resolve(file), "0\n");
        }
        Files.createSymbolicLink(
                channel.resolveSibling("device"), Files.createDirectories(root.resolve("devices/" + device)));
        return channel.getParent();
    }
}
