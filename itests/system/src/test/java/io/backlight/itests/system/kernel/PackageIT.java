package io.backlight.itests.system.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Debian package, from installation to purge, in a guest that runs systemd and udev. */
class PackageIT {
    private static final String CONFIG = "/etc/backlight-gateway";
    private static final String EVENTS = "backlight/gw/events";
    private static final String SHOW = "systemctl show backlight-gateway -p ";
    private static final String MAIN_PID = "systemctl show --value -p MainPID backlight-gateway";

    @TempDir
    Path folder;

    @Test
    void installsRunsConfinedUpgradesWithItsDataAndPurges() throws IOException {
        Path deb = Checkout.find(Checkout.root().resolve("features/deb/target"), "backlight-gateway_*_all.deb");
        try (Mosquitto broker = Mosquitto.started();
                TestClient client = TestClient.connect(broker.url(), "backlight/#");
                Guest guest = new Guest(broker, systemdArguments(), deb, nextRelease(deb))) {
            guest.awaitOutput("systemctl is-active basic.target systemd-udevd 2>/dev/null | xargs", "active active");
            int bus = guest.loadStub("0x2c");
            guest.run("modprobe witness");

            install(guest, bus);
            JsonNode raised = dimAndBreak(guest, client, bus);
            upgrade(guest, client, bus, raised);
            restartFromAfar(guest, client, bus);
            freezeUntilTheWatchdogActs(guest, bus);
            removeAndPurge(guest, bus);
        }
    }

    private static void install(Guest guest, int bus) {
        guest.run("dpkg -i /given/backlight-gateway_*.deb");
        assertThat(guest.run("systemctl is-enabled backlight-gateway")).isEqualTo("enabled");
        assertThat(guest.run("systemd-analyze verify --man=no backlight-gateway.service"))
                .isEmpty();
        guest.run("systemd-analyze security --threshold=20 backlight-gateway.service | tail -n 1 | grep OK");
        assertThat(guest.run("stat -c '%U:%G %a' /etc/backlight-gateway /var/lib/backlight-gateway | xargs"))
                .isEqualTo("root:backlight 2750 backlight:backlight 750");
        guest.run("test -x /usr/bin/backlight-gateway");

        guest.configure(CONFIG, "backlight.gateway", "id = gw");
        guest.configure(CONFIG, "backlight.bus.i2c-stub", "device = " + bus);
        guest.configure(
                CONFIG,
                "backlight.display-lobby",
                "bus = stub",
                "chip = ISL97673",
                "poll.ms = 500",
                "enable.gpio = gpiochip0:0");
        guest.configure(
                CONFIG,
                "backlight.display-sign",
                "chip = ISL97673",
                "mode = pins",
                "poll.ms = 500",
                "enable.pwm = pwmchip0:0",
                "enable.pwm.hz = 1000");
        guest.configure(CONFIG, "backlight.mqtt-main", "url = " + Guest.BROKER_URL, "remote.admin = true");
        awaitConnection(guest);
        String pid = guest.run(MAIN_PID);
        assertThat(guest.run("stat -c %U /proc/" + pid)).isEqualTo("backlight");
        assertThat(guest.run("cat /proc/" + pid + "/status"))
                .contains("CapEff:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2");
    }

    private static JsonNode dimAndBreak(Guest guest, TestClient client, int bus) {
        for (String display : List.of("lobby", "sign")) {
            client.await(topic(display, "availability"), "online");
            Jsons.assertMatches(client.request(topic(display, "set"), "40"), "{'ok':true}");
        }
        assertLit(guest, bus);
        guest.run("i2cset -y " + bus + " 0x2c 0x02 0x19; i2cset -y " + bus + " 0x2c 0x09 0x37");
        return client.await(EVENTS, "{'type':'channel-failed','channel':3}").json();
    }

    private static void upgrade(Guest guest, TestClient client, int bus, JsonNode raised) {
        String oldPid = guest.run(MAIN_PID);
        int mark = client.mark();
        guest.run("dpkg -i /given/next.deb");
        assertThat(guest.run(MAIN_PID)).isNotIn(oldPid, "0");
        awaitConnection(guest);
        client.await(mark, topic("lobby", "state"), "{'state':'ON','brightness':40,'failedChannels':[3]}");
        assertLit(guest, bus);

        guest.run("i2cset -y " + bus + " 0x2c 0x02 0x39; i2cset -y " + bus + " 0x2c 0x09 0x27");
        JsonNode next = client.await(mark, EVENTS, "{'type':'channel-failed','channel':4}")
                .json();
        assertThat(next.get("journal")).isNotEqualTo(raised.get("journal"));
        assertThat(next.get("seq").asLong()).isEqualTo(raised.get("seq").asLong() + 1);
    }

    private static void restartFromAfar(Guest guest, TestClient client, int bus) {
        String pid = guest.run(MAIN_PID);
        int mark = client.mark();
        Jsons.assertMatches(client.request("backlight/gw/admin/restart", "{}"), "{'ok':true}");
        guest.awaitOutput(
                "echo starts=$(journalctl -q -o cat _PID=" + pid + " | grep -c 'Gateway .* started')", "starts=2");
        guest.awaitOutput(
                "echo links=$(journalctl -q -o cat _PID=" + pid
                        + " | sed -n '/Gateway stopped/,$p' | grep 'connected to')",
                "connected to");
        client.await(mark, "backlight/gw/status", "online");
        Jsons.assertMatches(client.insist(topic("lobby", "get"), "{}"), "{'state':{'brightness':40}}");
        assertThat(guest.run(MAIN_PID)).isEqualTo(pid);
        guest.awaitOutput(SHOW + "WatchdogUSec", "WatchdogUSec=1min");
        assertLit(guest, bus);
    }

    /** Root shortens the timeout in the name of the frozen process, to spare the test a minute. */
    private static void freezeUntilTheWatchdogActs(Guest guest, int bus) {
        assertThat(guest.run(SHOW + "Type,NRestarts")).contains("Type=notify", "NRestarts=0");
        String pid = guest.run(MAIN_PID);
        guest.run("kill -STOP " + pid + "; NOTIFY_SOCKET=/run/systemd/notify systemd-notify --no-block --pid=" + pid
                + " WATCHDOG_USEC=1000000");
        guest.awaitOutput("journalctl -q -o cat _PID=1", "Failed with result 'watchdog'");
        guest.awaitOutput(SHOW + "NRestarts,SubState", "NRestarts=1", "SubState=running");
        assertLit(guest, bus);
    }

    private static void removeAndPurge(Guest guest, int bus) {
        guest.run("dpkg -r backlight-gateway");
        assertThat(guest.run(MAIN_PID)).isEqualTo("0");
        assertLit(guest, bus);
        guest.run("test -d /var/lib/backlight-gateway/journal; test ! -e /usr/lib/backlight-gateway");

        guest.run("dpkg -P backlight-gateway");
        guest.run("test ! -e /var/lib/backlight-gateway; test -f " + CONFIG + "/backlight.display-lobby.cfg");
    }

    private static void assertLit(Guest guest, int bus) {
        assertThat(guest.registers(bus, "0x2c", "0x00 0x01")).isEqualTo("0x66 0x05");
        assertThat(guest.run("cat /proc/witness"))
                .containsPattern("gpio0 held=. output=1 high=1 drops=0")
                .contains("pwm0 enabled=1 period=1000000 duty=400000 drops=0");
    }

    private static void awaitConnection(Guest guest) {
        guest.awaitOutput("journalctl -q -o cat _PID=" + guest.run(MAIN_PID), "connected to");
    }

    /** The same package under a higher version. */
    private Path nextRelease(Path deb) throws IOException {
        Path tree = folder.resolve("tree");
        Path next = folder.resolve("next.deb");
        assertThat(Child.run("dpkg-deb", "-R", deb.toString(), tree.toString()).status())
                .isZero();
        Path control = tree.resolve("DEBIAN/control");
        Files.writeString(control, Files.readString(control).replaceFirst("(?m)^Version: .*", "$0+next"));
        assertThat(Child.run("dpkg-deb", "-Znone", "--root-owner-group", "-b", tree.toString(), next.toString())
                        .status())
                .isZero();
        return next;
    }

    /** Leaves out the services that only take time here. */
    private static String systemdArguments() {
        return "systemd.unit=basic.target systemd.show_status=no systemd.log_target=journal systemd.firstboot=no"
                + Stream.of(
                                "ldconfig.service",
                                "systemd-journal-catalog-update.service",
                                "systemd-udev-trigger.service",
                                "systemd-tmpfiles-setup.service",
                                "timers.target")
                        .map(unit -> " systemd.mask=" + unit)
                        .collect(Collectors.joining());
    }

    private static String topic(String display, String leaf) {
        return "backlight/gw/display/" + display + "/" + leaf;
    }
}
