package io.backlight.transport.sim.internal.config;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.config.Settings;
import io.backlight.transport.sim.internal.chip.ChipModel;
import io.backlight.transport.sim.internal.chip.DatasheetReading;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A simulated board, as configured.
 *
 * @param record the record file as it was named; empty for none
 */
public record BoardLayout(
        String name,
        List<ChipModel> models,
        int clockKhz,
        Channels wired,
        int ganged,
        List<MuxPlace> muxes,
        int muxPorts,
        boolean strapped,
        String record,
        DatasheetReading reading,
        double noisePercent,
        int noiseSeed) {
    private static final int MAX_MUXES = 64;
    private static final Pattern MUX = Pattern.compile("(?:((?:0x7[0-7]\\.[0-7]/)*0x7[0-7]\\.[0-7])/)?0x(7[0-7])");
    private static final Pattern DECIMAL_ADDRESS = Pattern.compile("(?<![^/])11[2-9](?![^.])");

    /** A mux, on the bus itself if {@code behind} is empty. */
    public record MuxPlace(String behind, int address) {
        public String port(int port) {
            return (behind.isEmpty() ? "" : behind + "/") + Text.hex(address) + "." + port;
        }
    }

    /** Use the result only if the settings show no problem afterwards. */
    public static BoardLayout read(Settings settings) {
        List<ChipModel> models = models(settings);
        int ports = (int) settings.number("mux.ports", "2, 4 or 8", n -> n == 2 || n == 4 || n == 8)
                .orElse(8);
        List<MuxPlace> muxes = muxes(settings, ports);
        int maxKhz = models.stream()
                .mapToInt(model -> model.family.maxClockKhz)
                .min()
                .orElseThrow();
        int clockKhz = (int) settings.number(
                        "clock.khz",
                        "0 for no delay, or a whole number from 10 to " + maxKhz + ", the most that the chip takes",
                        khz -> khz == 0 || (khz >= 10 && khz <= maxKhz && khz == Math.rint(khz)))
                .orElse(0);
        boolean strapped = settings.flag("strapped");
        if (strapped && !(models.equals(List.of(ChipModel.ISL97673)) && muxes.isEmpty())) {
            settings.refuse("strapped", "only an ISL97673 works with no bus; set chip = ISL97673 and no muxes");
        }
        if (models.size() > 1 && !settings.has("muxes")) {
            settings.refuse("chip", "names several chips, which all have one address; name one, or add muxes = 0x70");
        }
        String record = settings.optionalText("record").orElse("");
        if (record.indexOf('\0') >= 0) {
            settings.refuseValue("record", "the name of a file");
        }
        return new BoardLayout(
                settings.id().name(),
                models,
                clockKhz,
                wired(settings, models),
                settings.integer("ganged", 1, 16),
                muxes,
                ports,
                strapped,
                record,
                DatasheetReading.read(settings),
                settings.decimal("noise.percent", 0, 100),
                settings.integer("noise.seed", 0, Integer.MAX_VALUE));
    }

    /** Describes what stored state depends on. The wording is part of the stored format. */
    public String hardware() {
        return models + " " + ganged + " "
                + muxes.stream().map(mux -> mux.port(muxPorts)).toList() + " " + strapped;
    }

    private static List<ChipModel> models(Settings settings) {
        List<ChipModel> models = new ArrayList<>();
        List<String> names = settings.list("chip");
        names.forEach(name -> ChipModel.named(name).ifPresent(models::add));
        if (names.isEmpty() || models.size() < names.size()) {
            settings.refuseValue("chip", "one of ISL97635, ISL97635A, ISL97673, ISL97674");
            return List.of(ChipModel.ISL97673);
        }
        return List.copyOf(models);
    }

    private static Channels wired(Settings settings, List<ChipModel> models) {
        int count = models.stream().mapToInt(model -> model.channels).max().orElseThrow();
        Channels all = Channels.first(count);
        if (!settings.has("channels") || settings.is("channels", "all")) {
            return all;
        }
        Optional<Channels> wired = Channels.parse(settings.text("channels"))
                .filter(channels -> channels.without(all).isEmpty());
        if (wired.isEmpty()) {
            settings.refuseValue("channels", "channels from 0 to " + (count - 1) + ", as 0-3 or 0,1,2,3");
        }
        return wired.orElse(all);
    }

    private static List<MuxPlace> muxes(Settings settings, int ports) {
        List<MuxPlace> muxes = new ArrayList<>();
        Set<String> segments = new HashSet<>(Set.of(""));
        for (String item : settings.list("muxes")) {
            Matcher path = MUX.matcher(DECIMAL_ADDRESS
                    .matcher(item.toLowerCase(Locale.ROOT))
                    .replaceAll(decimal -> Text.hex(Integer.parseInt(decimal.group()))));
            MuxPlace mux = path.matches()
                    ? new MuxPlace(Objects.requireNonNullElse(path.group(1), ""), Integer.parseInt(path.group(2), 16))
                    : null;
            if (mux == null || !segments.contains(mux.behind()) || muxes.contains(mux) || muxes.size() == MAX_MUXES) {
                settings.refuse(
                        "muxes",
                        "cannot take " + Text.quote(item) + "; list up to " + MAX_MUXES + " different addresses from"
                                + " 0x70 to 0x77, or as 0x70.3/0x71 behind a port of a mux listed earlier");
                break;
            }
            muxes.add(mux);
            IntStream.range(0, ports).mapToObj(mux::port).forEach(segments::add);
        }
        return List.copyOf(muxes);
    }
}
