package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** {@code --check} on the packaged gateway. */
class CheckIT {
    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").configure("backlight.bus.i2c-main", "device = 99");

    @Test
    void namesTheFileTheKeyAndTheRemedyOfEveryFault() {
        gateway.configure("backlight.display-a", "bus = main", "chip = ISL97635", "slew.percent = 50", "pol.ms = 50")
                .configure(
                        "backlight.display-b", "bus = main", "chip = ISL97673", "rset.ohms = 20,100", "channels = 0-7")
                .configure("backlight.display-c", "bus = mian", "chip = ISL97673")
                .configure("backlight.mqtt-main", "url = http://broker", "password = hunter2");

        Child.Result check = gateway.check();

        assertThat(check.status()).isEqualTo(1);
        assertThat(check.output())
                .containsPattern("backlight.display-a.cfg: slew.percent: .*ISL97635")
                .containsPattern("backlight.display-a.cfg: pol.ms: .*'poll.ms'")
                .containsPattern("backlight.display-b.cfg: rset.ohms: .*write 20100 or 20.100")
                .containsPattern("backlight.display-b.cfg: channels: .*0.*5")
                .containsPattern("backlight.display-c.cfg: bus: .*use one of main")
                .containsPattern("backlight.mqtt-main.cfg: url: .*tcp://host:1883.*mqtts")
                .doesNotContain("hunter2");
    }

    @Test
    void theCheckAndThePlanNameAScheduleOrSensorThatReachesNoDisplay() {
        gateway.configure("backlight.display-lobby", "bus = main", "chip = ISL97673", "groups = indoor")
                .configure("backlight.display-broken", "bus = main", "chip = nothing")
                .configure("backlight.schedule-typo", "displays = loby, broken", "rules = 07:30 -> 80")
                .configure("backlight.schedule-sound", "groups = indoor", "rules = 07:30 -> 60")
                .configure("backlight.ambient-roof", "groups = outdoor", "topic = lux", "curve = 0:5, 100:30");

        Child.Result check = gateway.check();
        Child.Result plan = Child.run(gateway.command("--plan", "2026-06-21"));

        for (Child.Result result : List.of(check, plan)) {
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.output().lines().filter(line -> line.matches(".*backlight.(schedule|ambient)-.*")))
                    .containsExactly(
                            "backlight.ambient-roof.cfg: groups: no display is in these groups; add one to a display's 'groups'",
                            "backlight.schedule-typo.cfg: displays: no display is named 'loby'; add it, or mend the name (the nearest is 'lobby')");
        }
        assertThat(plan.output()).contains("07:30 loby 80", "07:30 lobby 60");
    }

    @Test
    void saysWhatToWriteForAPinThatLeadsNowhere() {
        gateway.configure("backlight.display-a", "bus = main", "chip = ISL97673", "enable.gpio = 17")
                .configure(
                        "backlight.display-b",
                        "bus = main",
                        "address = 0x2D",
                        "chip = ISL97673",
                        "enable.gpio = NO_SUCH_LINE")
                .configure(
                        "backlight.display-c",
                        "bus = main",
                        "address = 0x2E",
                        "chip = ISL97673",
                        "enable.gpio = gpiochip9:17");

        assertThat(gateway.check().output())
                .containsPattern("backlight.display-a.cfg: enable.gpio: '17' .*gpiochip0:17")
                .containsPattern("backlight.display-b.cfg: enable.gpio: .*'NO_SUCH_LINE'.*gpiochip0:17")
                .doesNotContain("display-c");
    }

    @Test
    void passesAFileAsWindowsSavesItAndNeedsNeitherTheBusNorADataFolder() {
        String text = "\uFEFFBus = \"main\"  \r\nCHIP=isl97673irz\r\naddress = 0x58\r\nRSET.ohms = 20,1k\r\n";
        Sandbox.write(gateway.config().resolve("backlight.display-a.cfg"), text.getBytes(StandardCharsets.UTF_16LE));

        assertThat(gateway.check().status()).isZero();
        assertThat(gateway.data()).doesNotExist();
    }
}
