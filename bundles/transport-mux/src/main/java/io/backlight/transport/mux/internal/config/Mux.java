package io.backlight.transport.mux.internal.config;

import io.backlight.api.Names;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One mux, as configured. */
public record Mux(String name, String bus, int address, MuxPart part, int ports) {
    private static final int FIRST_ADDRESS = 0x70;
    private static final int LAST_ADDRESS = 0x77;

    /** Use the result only if the settings show no problem afterwards. */
    public static Mux read(Settings settings) {
        Optional<MuxPart> named = MuxPart.named(settings.text("chip"));
        if (named.isEmpty()) {
            settings.refuseValue(
                    "chip",
                    "one of "
                            + Arrays.stream(MuxPart.values()).map(MuxPart::name).collect(Collectors.joining(", ")));
        }
        MuxPart part = named.orElse(MuxPart.PCA9548);
        int address =
                (int) settings.number("address", "0x70 to 0x77", value -> isAddress(value) || isAddress(value / 2))
                        .orElse(FIRST_ADDRESS);
        Mux mux = new Mux(
                settings.id().name(),
                settings.name("bus"),
                address > LAST_ADDRESS ? address / 2 : address,
                part,
                settings.has("ports") ? settings.integer("ports", 1, part.ports) : part.ports);
        Names.objection(mux.portName(0)).ifPresent(why -> settings.refuse("", why + "; rename the file"));
        return mux;
    }

    /** The mux in an entry, if the entry is a valid one of a mux. */
    public static Optional<Mux> of(ConfigEntry entry) {
        if (!entry.id().pid().equals(MuxConfig.PID)) {
            return Optional.empty();
        }
        Settings settings = new Settings(MuxConfig.class, entry);
        Mux mux = read(settings);
        return settings.problems().isEmpty() ? Optional.of(mux) : Optional.empty();
    }

    public String portName(int port) {
        return name + "." + port;
    }

    public List<String> portNames() {
        return IntStream.range(0, ports).mapToObj(this::portName).toList();
    }

    String fileName() {
        return new ConfigId(MuxConfig.PID, name).fileName();
    }

    private static boolean isAddress(double value) {
        return value >= FIRST_ADDRESS && value <= LAST_ADDRESS && value == Math.rint(value);
    }
}
