package io.backlight.itests.system.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.server.Mosquitto;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packaged gateway, as an ordinary user, on a real kernel's I2C, GPIO and PWM interfaces. */
class KernelIT {
    private static final String CONFIG = "/opt/config";
    private static final String LOG = "cat /opt/log";

    private static Mosquitto broker;
    private static TestClient client;
    private static Guest guest;
    private static int stub;
    private static int i801;

    @BeforeAll
    static void boot() {
        broker = Mosquitto.started();
        client = TestClient.connect(broker.url(), "backlight/#");
        guest = new Guest(broker, "", Checkout.archive());
        stub = guest.loadStub("0x20", "0x21", "0x22", "0x23", "0x24", "0x25", "0x26", "0x27", "0x28", "0x70");
        i801 = Integer.parseInt(guest.run("""
                modprobe -a i2c-i801 witness
                echo 'gateway:x:900:900::/nonexistent:/bin/false' >>/etc/passwd
                mkdir -p /opt/home /opt/config /opt/data
                tar -xzf /given/*.tar.gz --strip-components=1 -C /opt/home
                cd /sys/class/pwm/pwmchip0
                echo 1 >export
                chown -R gateway /opt/data /dev/i2c-* /dev/gpiochip* .
                i2cdetect -l | sed -n 's/^i2c-\\([0-9]*\\).*I801.*/\\1/p'
                """));
        guest.configure(CONFIG, "backlight.gateway", "id = gw", "incomplete.wait.s = 1");
        guest.configure(CONFIG, "backlight.mqtt-main", "url = " + Guest.BROKER_URL);
        guest.configure(CONFIG, "backlight.bus.i2c-stub", "device = /dev/i2c-" + stub);
        start();
    }

    @AfterAll
    static void shutDown() {
        try (Mosquitto first = broker;
                TestClient second = client;
                Guest third = guest) {
            if (guest != null) {
                guest.run(LOG);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,0x20", "ISL97635A,0x21", "ISL97673,0x22", "ISL97674,0x23"})
    void aCommandReachesTheRegistersAndAFaultComesBack(String chip, String address) {
        display(chip, "online", "bus = stub", "chip = " + chip, "address = " + address);

        set(chip, "{'brightness':40,'channels':[0,1,2,3]}");
        assertThat(guest.registers(stub, address, "0x00 0x01 0x07 0x09")).isEqualTo("0x66 0x05 0xff 0x0f");

        guest.run("i2cset -y %1$d %2$s 0x02 0x19; i2cset -y %1$d %2$s 0x09 0x07".formatted(stub, address));
        client.await(
                "backlight/gw/events",
                "{'display':'" + chip + "','type':'channel-failed','state':'raised','channel':3}");

        set(chip, "OFF");
        assertThat(guest.registers(stub, address, "0x01")).isEqualTo("0x04");
        remove(chip);
    }

    /** QEMU has EEPROMs from 0x50 on this adapter, which cannot do plain I2C; one stands in for a chip. */
    @Test
    void worksOnAnSmbusOnlyAdapterOnceItHasPermission() {
        guest.run("chown root /dev/i2c-%1$d; i2cset -y %1$d 0x50 0x03 0xc8; i2cset -y %1$d 0x50 0x02 0x08"
                .formatted(i801));
        guest.configure(CONFIG, "backlight.bus.i2c-pch", "device = " + i801);
        display("pch", "offline", "bus = pch", "chip = ISL97673", "address = 0x50");
        assertThat(refusal("pch"))
                .contains("user gateway has no permission to use /dev/i2c-" + i801, "add the user to the group");

        guest.run("chown gateway /dev/i2c-" + i801);
        client.await(topic("pch", "availability"), "online");
        set("pch", "60");
        assertThat(guest.registers(i801, "0x50", "0x00 0x01")).isEqualTo("0x99 0x05");

        display("absent", "offline", "bus = pch", "chip = ISL97673");
        assertThat(refusal("absent")).contains("nothing answers at 0x2C");
        remove("pch", "absent");
    }

    @Test
    void aMissingAdapterIsAnErrorAndNoSimulation() {
        guest.configure(CONFIG, "backlight.bus.i2c-none", "device = /dev/i2c-99");
        display("lost", "offline", "bus = none", "chip = ISL97673");

        assertThat(refusal("lost")).contains("/dev/i2c-99 does not exist", "modprobe i2c-dev");
        client.await(
                0,
                "backlight/gw/info",
                info -> info.json().path("errors").toString().contains("/dev/i2c-99 does not exist"));
        remove("lost");
    }

    @Test
    void anAddressThatAKernelDriverOwnsIsLeftAloneUntilItIsUnbound() {
        guest.run("echo dummy 0x24 >/sys/bus/i2c/devices/i2c-" + stub + "/new_device");
        display("owned", "offline", "bus = stub", "chip = ISL97673", "address = 0x24");

        String message = refusal("owned");
        assertThat(message).contains("a kernel driver owns address 0x24");
        String unbind = "echo %1$d-0024 > /sys/bus/i2c/devices/%1$d-0024/driver/unbind".formatted(stub);
        assertThat(message).contains(unbind);
        assertThat(guest.run("i2cget -f -y " + stub + " 0x24 0x01")).isEqualTo("0x00");

        guest.run(unbind);
        client.await(topic("owned", "availability"), "online");
        remove("owned");
    }

    @Test
    void aSecondDisplayOnOneAddressIsRefusedAndTheFirstGoesOn() {
        display("first", "online", "bus = stub", "chip = ISL97673", "address = 0x25");
        guest.configure(CONFIG, "backlight.display-second", "bus = stub", "chip = ISL97674", "address = 0x25");

        guest.awaitOutput(LOG + " | grep backlight.display-second.cfg || true", "0x25", "first");
        set("first", "20");
        assertThat(guest.registers(stub, "0x25", "0x00")).isEqualTo("0x33");
        guest.run("rm " + CONFIG + "/backlight.display-second.cfg");
        remove("first");
    }

    /** The stub takes a Send Byte as a register number, and gives that register at the next Receive Byte. */
    @Test
    void aMuxGetsItsSelect() {
        guest.run("i2cset -y " + stub + " 0x70 0x20 0xa5");
        guest.configure(CONFIG, "backlight.bus.mux-m", "bus = stub");
        display("behind", "online", "bus = m.5", "chip = ISL97673", "address = 0x26");

        set("behind", "80");
        assertThat(guest.registers(stub, "0x26", "0x00")).isEqualTo("0xcc");
        assertThat(guest.run("i2cget -y " + stub + " 0x70")).isEqualTo("0xa5");

        guest.configure(CONFIG, "backlight.log", "trace = transport-pi4j, transport-mux");
        guest.awaitOutput(LOG + " | grep TRACE | tail -40", "] stub R 0x26 0x02 = 0x08", "] m.5 R 0x26 0x02 = 0x08");
        guest.configure(CONFIG, "backlight.log", "trace =");
        remove("behind");
    }

    @Test
    void pinsAreDrivenAndNeverDropAcrossASwapOrAKill() {
        display("enabled", "online", "bus = stub", "chip = ISL97674", "address = 0x27", "enable.gpio = witness:2");
        display(
                "strapped",
                "online",
                "chip = ISL97673",
                "mode = pins",
                "enable.pwm = witness:1",
                "enable.pwm.hz = 1000",
                "fault.gpio = BL_FAULT");
        set("enabled", "40");
        set("strapped", "80");
        set("strapped", "20");
        String[] steady = {"gpio2 held=1 output=1 high=1 drops=0", "pwm1 enabled=1 period=1000000 duty=200000 drops=0"};
        assertThat(guest.run("cat /proc/witness")).contains(steady);

        guest.awaitOutput("cat /proc/witness", "gpio1 held=1 output=0");
        guest.run("install -m 644 /opt/home/bundles/backlight-transport-pi4j-* /opt/data/deploy");
        guest.awaitOutput(LOG, "Deployed");
        awaitState("enabled", 40);
        awaitState("strapped", 20);
        guest.awaitOutput("cat /proc/witness", "gpio1 held=1 output=0");
        assertThat(guest.run("ls -l /proc/$(cat /opt/pid)/fd | grep -oE 'gpio-line|gpiochip|i2c-' | sort | xargs"))
                .as("the old bundle has left no descriptor")
                .isEqualTo("gpio-line gpio-line i2c-");

        guest.run("kill -9 $(cat /opt/pid)");
        guest.awaitOutput("cat /proc/witness", "gpio2 held=0");
        start();
        awaitState("enabled", 40);
        awaitState("strapped", 20);
        assertThat(guest.run("cat /proc/witness")).contains(steady);
        assertThat(guest.registers(stub, "0x27", "0x00 0x01")).isEqualTo("0x66 0x05");

        guest.run("echo 2 >/sys/module/witness/parameters/pulled_low");
        client.await("backlight/gw/events", "{'display':'strapped','type':'fault','state':'raised'}");
        remove("enabled", "strapped");
        guest.awaitOutput("cat /proc/witness", "gpio2 held=0 output=1 high=1 drops=0", "gpio1 held=0", steady[1]);
    }

    @Test
    void aLineIsRequestedAgainAfterItsChipWasReplugged() {
        display(
                "replugged",
                "online",
                "bus = stub",
                "chip = ISL97674",
                "address = 0x28",
                "enable.gpio = witness-usb:3");
        set("replugged", "40");

        guest.run("echo 1 >/sys/module/witness/parameters/replug; chown gateway /dev/gpiochip*");
        // With EN low the chip would not answer. The stub always does, so it gives a wrong ID instead.
        int mark = client.mark();
        guest.run("for register in 0x01 0x02 0x03; do i2cset -y " + stub + " 0x28 $register 0; done");
        client.await(mark, topic("replugged", "availability"), "offline");

        guest.awaitOutput("cat /proc/witness", "gpio3 held=1 output=1 high=1 drops=0");
        guest.run("i2cset -y %1$d 0x28 0x02 0x08; i2cset -y %1$d 0x28 0x03 0xc8".formatted(stub));
        awaitState("replugged", 40);
        remove("replugged");
    }

    @Test
    void aLineThatTheChipLacksIsNamed() {
        guest.run("ln -sf /dev/gpiochip0 /dev/panel-gpio");
        display(
                "unwired",
                "offline",
                "bus = stub",
                "chip = ISL97674",
                "address = 0x28",
                "enable.gpio = /dev/panel-gpio:9");
        assertThat(refusal("unwired")).contains("line 9 of /dev/gpiochip0 does not exist");
        remove("unwired");
    }

    private static void start() {
        guest.run("""
                : >/opt/log
                setpriv --reuid=900 --regid=900 --clear-groups \\
                    /opt/home/bin/backlight-gateway --config /opt/config --data /opt/data >>/opt/log 2>&1 &
                echo $! >/opt/pid
                """);
        guest.awaitOutput("grep 'connected to' /opt/log || kill -0 $(cat /opt/pid)", "connected to");
    }

    /** Adds a display and waits for its availability. It polls slowly, to spare the emulated processor. */
    private static void display(String name, String availability, String... lines) {
        guest.configure(CONFIG, "backlight.display-" + name, "poll.ms = 500", String.join("\n", lines));
        client.await(topic(name, "availability"), availability);
    }

    private static void remove(String... names) {
        Arrays.stream(names).forEach(name -> guest.run("rm " + CONFIG + "/backlight.display-" + name + ".cfg"));
    }

    private static void set(String display, String command) {
        Jsons.assertMatches(client.request(topic(display, "set"), command), "{'ok':true}");
    }

    private static String refusal(String display) {
        JsonNode reply = client.request(topic(display, "set"), "50");
        return Jsons.assertMatches(reply, "{'ok':false,'error':{'code':'unavailable'}}")
                .at("/error/message")
                .asText();
    }

    /** ON is answered only once the chip, or the pin, has been read back. */
    private static void awaitState(String display, int brightness) {
        JsonNode reply = await().atMost(Guest.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .until(
                        () -> client.request(topic(display, "set"), "ON"),
                        answer -> answer.path("ok").asBoolean());
        Jsons.assertMatches(reply, "{'state':{'state':'ON','brightness':" + brightness + "}}");
    }

    private static String topic(String display, String leaf) {
        return "backlight/gw/display/" + display + "/" + leaf;
    }
}
