package io.backlight.config.internal.file;

import static io.backlight.itests.fuzz.Invariants.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.ambient.internal.AmbientValidator;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.mqtt.Connector;
import io.backlight.config.internal.gateway.GatewayValidator;
import io.backlight.config.internal.logging.LogValidator;
import io.backlight.display.internal.config.DisplayValidator;
import io.backlight.driver.isl976xx.internal.Isl976xxDriver;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.InputRefusal;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.journal.internal.JournalValidator;
import io.backlight.monitor.internal.MonitorValidator;
import io.backlight.mqtt.bridge.internal.config.BridgeValidator;
import io.backlight.mqtt.connection.internal.PahoConnector;
import io.backlight.mqtt.remote.config.internal.config.RemoteValidator;
import io.backlight.mqtt.sparkplug.internal.config.SparkplugValidator;
import io.backlight.mqtt.update.internal.config.UpdateValidator;
import io.backlight.schedule.internal.ScheduleValidator;
import io.backlight.transport.mux.internal.config.MuxValidator;
import io.backlight.transport.pi4j.internal.config.I2cValidator;
import io.backlight.transport.sim.internal.config.SimValidator;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

public final class CfgTargets implements TargetSet {
    private static final int MAX_FILE_BYTES = 64 * FuzzTarget.KIB;

    /** Their values are replaced, as the files that they name would be read. */
    private static final List<String> FILE_KEYS =
            List.of("password.file", "tls.ca", "tls.cert", "tls.key", "tls.pkcs12", "tls.password.file", "trust");

    private static final ConfigId ANY = new ConfigId("backlight.display", "a");

    /** Seeds, with an empty line between them. */
    private static final String GOOD_FOLDERS = """
            gateway
            id = `gw-1`
            incomplete.wait.s = 15 s
            ---
            journal
            max.events = 100k
            ---
            monitor
            flap.limit = 20

            bus.i2c-main
            device = /dev/i2c-1
            clock.khz = 100 kHz
            ---
            remote
            undo.after.s = 120
            ---
            update
            trial.s = 60
            steady.s = 5

            bus.mux-a
            bus = main
            address = 0x70
            chip = PCA9548
            ---
            bus.mux-b
            bus = a.3
            address = 0x71

            bus.sim-a
            chip = ISL97673, ISL97674
            muxes = 0x70, 0x70.3/113
            mux.ports = 4
            channels = 0-3
            ganged = 2
            noise.percent = 0,5

            display-a
            chip = ISL97673
            bus = main
            channels = [0..3]
            groups = a, b
            rset.ohms = 20k1
            ---
            display-b
            chip = ISL97635
            bus = main.1

            schedule-a
            displays = a
            zone = Europe/Berlin
            latitude = 52.5
            longitude = 13.4
            rule.a = 7:30 -> 80
            rules = dusk -> off; noon -> 5

            ambient-a
            groups = g
            topic = roof/lux
            field = a.b
            curve = 0:5, 1.5k lux -> 70 %
            silent.brightness = 40
            darken.after.s = 8

            mqtt-a
            url = wss://a:443/mqtt?b, mqtts://[::1]
            proxy = http://u:p%40@proxy:3128
            username = u
            password = p
            tls.alpn = mqtt
            root = a/b

            sparkplug-a
            url = tcp://a
            group = plant
            primary.host = scada
            client.id = c
            ---
            log
            level = debug
            detail.s = 60
            """;

    private static final String BAD_FOLDERS = """
            display-a
            chip = ISL97674
            bus = b
            tied = 0+1, 2-3
            channel.sets = left:0-2; right:3
            ganged = 2
            mode = smbus
            dimming = dc
            curve = gamma
            power.on = 40
            level.min.percent = 5
            level.max.percent = 90
            failsafe.brightness = 30
            poll.ms = 0

            display-a
            chip = ISL97674
            bus = b
            rset.ohms = 20k
            current.limit.ma = 15
            switching.khz = 600
            short.threshold.volts = 3.6
            slew.percent = 50
            pwm.to.dc = on
            direct.pwm = off
            phase = equal
            pll = on
            vsync.hz = 60
            pwm.hz = 200
            fpwm.nf = 10

            display-a
            chip = ISL97673
            fpwm.ohms = 100k
            input.volts = 12
            string.volts = 30
            ovp.upper.ohms = 1M
            ovp.lower.ohms = 30k
            analog.volts = 1
            enable.gpio = gpiochip0:4
            enable.pwm = pwmchip0:1
            enable.duty.percent = 50
            fault.gpio = 5

            mqtt-a
            url = ssl://a
            tls.cert = c
            homeassistant = yes
            homeassistant.prefix = h
            ---
            log
            debug = display
            ---
            ambient-b
            device = a/b
            """;

    @Override
    public List<FuzzTarget> targets(Path folder) {
        List<ConfigValidator> validators = validators();
        return List.of(
                FuzzTarget.of("cfg-file", MAX_FILE_BYTES, InputRefusal.class, CfgTargets::file)
                        .accepting(
                                "\uFEFF# a = 1\r\n'bus': `b` # c\r\npassword = a #b\rchip = c # d\n// e\n# end\n"
                                        .getBytes(UTF_8),
                                "bus = b\n".getBytes(StandardCharsets.UTF_16))
                        .refusing("a = 1\na = 2\n", "no setting"),
                FuzzTarget.of(
                                "cfg-values",
                                MAX_FILE_BYTES,
                                InputRefusal.class,
                                input -> values(input, validators, folder))
                        .accepting(GOOD_FOLDERS.split("(?<=\n)\n"))
                        .refusing(BAD_FOLDERS.split("(?<=\n)\n")));
    }

    private static void file(byte[] input) throws InputRefusal {
        ConfigFile file = CfgParser.parse(ANY, ANY.fileName(), CfgText.decode(input));
        refuseFor(file.problems());
        file.entry()
                .values()
                .forEach((key, value) ->
                        require(!key.isEmpty() && value.lines().count() <= 1, "a setting is a key and a line"));
    }

    /** Files with a line of three dashes between them, each beginning with a line that names it. */
    private static void values(byte[] input, List<ConfigValidator> validators, Path folder) throws InputRefusal {
        List<ConfigEntry> entries = new ArrayList<>();
        for (String file : new String(input, UTF_8).split("---\n", 4)) {
            int nameEnd = Math.max(0, file.indexOf('\n'));
            ConfigId id = ConfigId.parse("backlight." + file.substring(0, nameEnd));
            Map<String, String> values = new HashMap<>(CfgParser.parse(id, id.fileName(), file.substring(nameEnd))
                    .entry()
                    .values());
            FILE_KEYS.forEach(key -> values.computeIfPresent(
                    key, (same, named) -> folder.resolve("missing").toString()));
            entries.add(new ConfigEntry(id, values));
        }
        List<Problem> problems = new ArrayList<>();
        for (ConfigEntry entry : entries) {
            ConfigValidator validator = validators.stream()
                    .filter(each -> each.pid().equals(entry.id().pid())
                            && each.isFactory() != entry.id().name().isEmpty())
                    .findAny()
                    .orElseThrow(() -> new InputRefusal("no bundle takes it"));
            // Two adapters would be compared by their links in /dev.
            List<ConfigEntry> others = entries.stream()
                    .filter(other -> !other.id().equals(entry.id()) && !(validator instanceof I2cValidator))
                    .toList();
            problems.addAll(validator.validate(entry, others));
            validator.busesOffered(entry);
            validator.busNeeded(entry);
            require(validator.simulatedChips(entry) >= 0, "the count of chips does not overflow");
        }
        refuseFor(problems);
    }

    private static void refuseFor(List<Problem> problems) throws InputRefusal {
        problems.forEach(problem -> require(!problem.message().isBlank(), "each problem has a cause"));
        if (!problems.isEmpty()) {
            throw new InputRefusal(problems.get(0).toString());
        }
    }

    private static List<ConfigValidator> validators() {
        BundleContext empty = (BundleContext) Proxy.newProxyInstance(
                CfgTargets.class.getClassLoader(),
                new Class<?>[] {BundleContext.class},
                (proxy, method, arguments) -> method.getName().equals("getBundles") ? new Bundle[0] : null);
        Connector connector = new PahoConnector(empty);
        return List.of(
                new GatewayValidator(),
                new LogValidator(empty),
                new I2cValidator(),
                new MuxValidator(),
                new SimValidator(),
                new DisplayValidator(List.of(new Isl976xxDriver()), List.of()),
                new ScheduleValidator(),
                new AmbientValidator(),
                new JournalValidator(),
                new MonitorValidator(),
                new BridgeValidator(connector),
                new SparkplugValidator(connector),
                new RemoteValidator(),
                new UpdateValidator(empty));
    }
}
