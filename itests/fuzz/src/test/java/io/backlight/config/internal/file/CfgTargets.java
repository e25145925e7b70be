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

    private static final String[] GOOD_FOLDERS = {
        "gateway\nid = `gw-1`\nincomplete.wait.s = 15 s\n\fjournal\nmax.events = 100k\n\fmonitor\nflap.limit = 20\n",
        "bus.i2c-main\ndevice = /dev/i2c-1\nclock.khz = 100 kHz\n\fremote\nundo.after.s = 120\n\fupdate\ntrial.s = 60\nsteady.s = 5\n",
        "bus.mux-a\nbus = main\naddress = 0x70\nchip = PCA9548\n\fbus.mux-b\nbus = a.3\naddress = 0x71\n",
        "bus.sim-a\nchip = ISL97673, ISL97674\nmuxes = 0x70, 0x70.3/113\nmux.ports = 4\nchannels = 0-3\nganged = 2\nnoise.percent = 0,5\n",
        "display-a\nchip = ISL97673\nbus = main\nchannels = [0..3]\ngroups = a, b\nrset.ohms = 20k1\n\fdisplay-b\nchip = ISL97635\nbus = main.1\n",
        "schedule-a\ndisplays = a\nzone = Europe/Berlin\nlatitude = 52.5\nlongitude = 13.4\nrule.a = 7:30 -> 80\nrules = dusk -> off; noon -> 5\n",
        "ambient-a\ngroups = g\ntopic = roof/lux\nfield = a.b\ncurve = 0:5, 1.5k lux -> 70 %\nsilent.brightness = 40\ndarken.after.s = 8\n",
        "mqtt-a\nurl = wss://a:443/mqtt?b, mqtts://[::1]\nproxy = http://u:p%40@proxy:3128\nusername = u\npassword = p\ntls.alpn = mqtt\nroot = a/b\n",
        "sparkplug-a\nurl = tcp://a\ngroup = plant\nprimary.host = scada\nclient.id = c\n\flog\nlevel = debug\ndetail.s = 60\n"
    };

    private static final String[] BAD_FOLDERS = {
        "display-a\nchip = ISL97674\nbus = b\ntied = 0+1, 2-3\nchannel.sets = left:0-2; right:3\nganged = 2\nmode = smbus\ndimming = dc\n"
                + "curve = gamma\npower.on = 40\nlevel.min.percent = 5\nlevel.max.percent = 90\nfailsafe.brightness = 30\npoll.ms = 0\n",
        "display-a\nchip = ISL97674\nbus = b\nrset.ohms = 20k\ncurrent.limit.ma = 15\nswitching.khz = 600\nshort.threshold.volts = 3.6\n"
                + "slew.percent = 50\npwm.to.dc = on\ndirect.pwm = off\nphase = equal\npll = on\nvsync.hz = 60\npwm.hz = 200\nfpwm.nf = 10\n",
        "display-a\nchip = ISL97673\nfpwm.ohms = 100k\ninput.volts = 12\nstring.volts = 30\novp.upper.ohms = 1M\novp.lower.ohms = 30k\n"
                + "analog.volts = 1\nenable.gpio = gpiochip0:4\nenable.pwm = pwmchip0:1\nenable.duty.percent = 50\nfault.gpio = 5\n",
        "mqtt-a\nurl = ssl://a\ntls.cert = c\nhomeassistant = yes\nhomeassistant.prefix = h\n\flog\ndebug = display\n\fambient-b\ndevice = a/b\n"
    };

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
                        .accepting(GOOD_FOLDERS)
                        .refusing(BAD_FOLDERS));
    }

    private static void file(byte[] input) throws InputRefusal {
        ConfigFile file = CfgParser.parse(ANY, ANY.fileName(), CfgText.decode(input));
        refuseFor(file.problems());
        file.entry()
                .values()
                .forEach((key, value) ->
                        require(!key.isEmpty() && value.lines().count() <= 1, "a setting is a key and a line"));
    }

    /** Files with form feeds between them, each beginning with a line that names it. */
    private static void values(byte[] input, List<ConfigValidator> validators, Path folder) throws InputRefusal {
        List<ConfigEntry> entries = new ArrayList<>();
        for (String file : new String(input, UTF_8).split("\f", 4)) {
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
