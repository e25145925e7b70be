package io.backlight.transport.pi4j.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmBase;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmProviderBase;
import com.pi4j.provider.Provider;
import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.pi4j.internal.access.Pi4jAccess;
import io.backlight.transport.pi4j.internal.access.RegisteredProviders;
import io.backlight.transport.pi4j.internal.config.I2cAdapter;
import io.backlight.transport.pi4j.internal.smbus.SmbusProvider;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinuxPinsTest {
    @TempDir
    Path root;

    private final FakeI2cKernel kernel = new FakeI2cKernel(8);
    private final Map<String, Provider<?, ?, ?>> services = new HashMap<>();
    private final LinuxPins hardware =
            new LinuxPins(() -> new Pi4jAccess(() -> kernel, root, root, this::lease), false);
    private int leases;

    @AfterEach
    void deactivate() {
        hardware.deactivate();
        assertThat(leases).isZero();
        assertThat(kernel.addressByDescriptor).isEmpty();
    }

    @Test
    void knowsItsPinsWithoutLoadingThePlatform() {
        LinuxPins idle = new LinuxPins(
                () -> {
                    throw new AssertionError("loaded");
                },
                false);
        assertThat(List.of("gpiochip0:17", "/dev/GPIOchip4:0", "pwmchip2:1", "pi4j:gpiod-digital-output:17"))
                .allMatch(idle::serves);
        assertThat(List.of("17", "sim:b:en", "gpiochip0", "gpiochip0:-1", "../gpiochip0:1"))
                .noneMatch(idle::serves);
        assertThatThrownBy(() -> idle.pwm("gpiochip0:17")).hasMessageContaining("name one as pwmchip0:0");
        assertThatThrownBy(() -> idle.output("pwmchip0:0")).hasMessageContaining("name one as gpiochip0:17");
        idle.deactivate();
    }

    @ParameterizedTest
    @CsvSource({"normal,250000,10000", "inversed,750000,40000"})
    void aRunningPwmIsTakenChangedAndLeftWithoutBeingStopped(String polarity, long highNanos, String duty)
            throws Exception {
        Path channel = Files.createDirectories(root.resolve("pwmchip2/pwm1"));
        for (var file : Map.of("period", "1000000", "duty_cycle", "250000", "enable", "1", "polarity", polarity)
                .entrySet()) {
            Files.writeString(channel.resolve(file.getKey()), file.getValue() + "\n");
        }
        try (Pins.Pwm pwm = hardware.pwm("pwmchip2:1")) {
            assertThat(pwm.read()).isEqualTo(new Wave(1_000_000, highNanos));
            assertThatThrownBy(() -> hardware.pwm("pwmchip2:1")).hasMessageContaining("already in use");
            pwm.write(new Wave(50_000, 10_000));
        }
        assertThat(hardware.pwm("pwmchip2:1").read()).isEqualTo(new Wave(50_000, 10_000));
        assertThat(channel.resolve("duty_cycle")).hasContent(duty);
        assertThat(Files.readString(channel.resolve("enable")))
                .as("never written")
                .isEqualTo("1\n");
    }

    @Test
    void aMissingPwmIsNamed() throws Exception {
        Files.writeString(Files.createDirectory(root.resolve("pwmchip0")).resolve("npwm"), "2\n");
        assertThatThrownBy(() -> hardware.pwm("pwmchip1:0")).hasMessageContaining("pwmchip1 does not exist");
        assertThatThrownBy(() -> hardware.pwm("pwmchip0:2")).hasMessageContaining("has no channel 2; it has 0 to 1");
    }

    @Test
    void aRegisteredI2cProviderServesWhileItIsThere() throws Exception {
        I2cAdapter adapter = new I2cAdapter("b", root.resolve("i2c-1"), 100, "theirs");
        I2cBus bus = new I2cBus(adapter, new ManualLane(), hardware::platform, problems -> {});
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasMessageContaining("no Pi4J provider 'theirs' is registered");

        FakeI2cKernel theirs = new FakeI2cKernel(8);
        services.put("theirs", new SmbusProvider(theirs, root));
        bus.writeByte(0x2C, 0, 9);
        assertThat(theirs.registers[0]).isEqualTo((byte) 9);
        assertThatThrownBy(() -> hardware.output("pi4j:theirs:4"))
                .hasMessageContaining("needs one of type DIGITAL_OUTPUT");

        services.clear();
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasMessageContaining("provider has gone");
        assertThat(theirs.addressByDescriptor).isEmpty();
        assertThat(kernel.transfers).isEmpty();
    }

    @Test
    void aRegisteredPwmProviderReadsBackTheWaveThatItWasGiven() throws Exception {
        SoftPwmProvider provider = new SoftPwmProvider();
        services.put("soft", provider);
        Pins.Pwm pwm = hardware.pwm("pi4j:soft:18");
        assertThat(pwm.read()).isEqualTo(Wave.LOW);
        pwm.write(new Wave(3_333_333, 1_111_111));
        assertThat(List.of(provider.created.address(), provider.created.frequency()))
                .containsExactly(18, 300);
        assertThat(pwm.read()).isEqualTo(new Wave(3_333_333, 1_111_111));
        provider.created.on(50, 1000);
        assertThat(pwm.read()).isEqualTo(new Wave(1_000_000, 500_000));
    }

    private Optional<RegisteredProviders.Lease> lease(String id) {
        return Optional.ofNullable(services.get(id)).map(provider -> {
            leases++;
            return new RegisteredProviders.Lease(provider, () -> services.containsKey(id), () -> leases--);
        });
    }

    private static final class SoftPwmProvider extends PwmProviderBase {
        private Pwm created;

        SoftPwmProvider() {
            super("soft");
        }

        @Override
        public Pwm create(PwmConfig config) {
            created = new PwmBase(this, config) {
                @Override
                public Pwm on() {
                    onState = true;
                    return this;
                }

                @Override
                public Pwm off() {
                    onState = false;
                    return this;
                }
            };
            context.registry().add(created);
            return created;
        }
    }
}
