package io.backlight.display.internal.config;

import io.backlight.api.chip.ChipDriver;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One display's configuration: the newest, and the last that was good. Confined to the registry's lane. */
public final class LastGoodConfig {
    private ConfigEntry newest;
    private @Nullable ConfigEntry lastGood;
    private @Nullable List<ChipDriver> readWith;
    private SetupReader.@Nullable Planned planned;
    private List<Problem> problems = List.of();

    public LastGoodConfig(ConfigEntry entry) {
        newest = entry;
    }

    public void edit(ConfigEntry entry) {
        if (!entry.equals(newest)) {
            newest = entry;
            readWith = null;
        }
    }

    /** What can run with these drivers; null if nothing can. */
    public SetupReader.@Nullable Planned plan(List<ChipDriver> drivers) {
        if (!drivers.equals(readWith)) {
            readWith = drivers;
            SetupReader.Result result = SetupReader.read(newest, drivers);
            problems = drivers.isEmpty() ? List.of() : result.problems();
            if (result.planned().isPresent()) {
                lastGood = newest;
            } else if (lastGood != null) {
                result = SetupReader.read(lastGood, drivers);
            }
            planned = result.planned().orElse(null);
        }
        return planned;
    }

    /** What was wrong with the newest configuration at the last {@link #plan}. */
    public List<Problem> problems() {
        return problems;
    }

    public String fileName() {
        return newest.id().fileName();
    }
}
