package io.backlight.itests.system.automation;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The packaged gateway runs its displays by itself. The simulated chip's record is the witness. */
class WithoutBrokerIT {
    @AutoClose
    private final AutomatedSite site = new AutomatedSite();

    private final GatewayProcess gateway = site.gateway;

    @Test
    void followsAScheduleAndASensorWhileItsBrokerIsDownAndStoresNothing() {
        gateway.broker("tcp://" + Sandbox.LOOPBACK + ":" + Sandbox.freePort());
        site.schedule("rule.open = 7:30 am -> 80%");
        site.sensor("device = iio/roof");
        site.shine("200");
        gateway.start();
        site.awaitLevel(80);
        assertThat(site.levels()).containsExactly(80L);

        site.schedule(
                "rule.open = 7:30 am -> 80%",
                "rule.dim = " + site.inSeconds(3) + " -> 40 over 1s",
                "rule.noon = " + site.inSeconds(5) + " -> ambient");
        site.awaitLevel(20);
        assertThat(site.levels()).isSortedAccordingTo(Comparator.reverseOrder());
        Path stored = gateway.data().resolve("displays.json");
        site.shine("600");
        site.awaitLevel(60);
        FileTime written = Sandbox.io(() -> Files.getLastModifiedTime(stored));

        site.shine("300");
        site.awaitLevel(30);

        assertThat(Sandbox.io(() -> Files.getLastModifiedTime(stored))).isEqualTo(written);
    }

    @Test
    void aPowerCutEndsAtTheLevelOfThePresentRuleWithNoOtherOnTheWay() {
        site.schedule("rule.open = 07:30 -> 80");
        gateway.start();
        site.awaitLevel(80);

        site.cutPower();
        site.schedule("rule.open = 07:30 -> 80", "rule.noon = 11:00 -> ambient");
        site.sensor("device = iio/roof");
        site.shine("200");
        gateway.start();
        site.awaitLevel(20);

        assertThat(site.levels()).containsExactly(80L, 0L, 20L);
    }

    @Test
    void aBadRuleIsNamedAndTheOldScheduleStaysEvenAcrossARestart() {
        site.schedule("rule.open = 07:30 -> 80");
        gateway.start();
        site.awaitLevel(80);

        site.schedule("rule.open = 07:30 -> 20", "rule.late = 25:00 -> 10");
        gateway.awaitLog("backlight.schedule-shop.cfg: rule.late: the time is '25:00'");
        site.cutPower();
        gateway.start();

        Wait.patiently().untilAsserted(() -> assertThat(site.levels()).containsExactly(80L, 0L, 80L));
    }

    @Test
    void printsADaysPlanAndTouchesNoChip() {
        gateway.configure(
                AutomatedSite.SCHEDULE,
                "displays = lobby",
                "zone = Europe/Berlin",
                "latitude = 52.52",
                "longitude = 13.40",
                "rule.open = Mon-Sat 07:30 -> 80",
                "rule.dusk = sunset-30m -> 40 over 10m",
                "rule.noon = Sun 12:00 -> ambient",
                "rule.night = 23:00 -> off",
                "rule.holiday = 12-25 00:00 -> off");

        assertThat(plan("2026-06-21"))
                .containsExactly(
                        "12:00 lobby ambient  (rule noon)",
                        "21:03 lobby 40 over 10m  (rule dusk)",
                        "23:00 lobby off  (rule night)");
        assertThat(plan("2026-12-25")).containsExactly("00:00 lobby off  (rule holiday)");
        assertThat(site.levels()).isEmpty();

        site.schedule("rule.open = 7:30 -> 800");
        Child.Result refused = Child.run(gateway.command("--plan", "2026-06-21"));
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.output()).contains("backlight.schedule-shop.cfg: rule.open: the level is '800'");
    }

    private List<String> plan(String date) {
        Child.Result result = Child.run(gateway.command("--plan", date));
        assertThat(result.status()).as(result.output()).isZero();
        return result.output().lines().filter(line -> !line.startsWith("#")).toList();
    }
}
