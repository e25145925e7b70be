package io.backlight.support.automation;

import io.backlight.api.automation.Coverage;
import io.backlight.api.automation.Demand;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A source as far as its file tells which displays it has, so that it can be audited with nothing running. */
public final class ConfiguredCoverage extends AbstractLevelSource {
    private final Coverage coverage;

    private ConfiguredCoverage(Kind kind, Settings settings) {
        super(kind, settings.id().name());
        coverage = CoverageKeys.read(settings);
    }

    /** What a {@link CoverageAudit} would find of the entry in a gateway that runs all these configurations. */
    public static List<Problem> problems(Kind kind, Class<?> schema, ConfigEntry entry, Collection<ConfigEntry> all) {
        Map<String, List<String>> groupsByDisplay = new TreeMap<>();
        List<LevelSource> sources = new ArrayList<>();
        for (ConfigEntry each : all) {
            if (each.id().pid().equals(Display.PID)) {
                groupsByDisplay.put(each.id().name(), new Settings(schema, each).list("groups"));
            } else if (each.id().pid().equals(entry.id().pid())) {
                sources.add(new ConfiguredCoverage(kind, new Settings(schema, each)));
            }
        }
        return new CoverageAudit(groupsByDisplay, sources)
                .problems(
                        new ConfiguredCoverage(kind, new Settings(schema, entry)),
                        entry.id().fileName());
    }

    @Override
    public Coverage coverage() {
        return coverage;
    }

    @Override
    public Demand demand(@Nullable Demand sensor) {
        throw new IllegalStateException("a source that is only configured wants no level");
    }
}
