package io.backlight.transport.mux.internal.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import org.osgi.service.component.annotations.Component;

/** Judges the configurations of muxes, each beside the others. */
@Component
public final class MuxValidator implements ConfigValidator {
    /** Each mux is judged beside every other, so each would otherwise be read as many times as there are muxes. */
    private final Map<ConfigEntry, Optional<Mux>> read = Collections.synchronizedMap(new WeakHashMap<>());

    @Override
    public String pid() {
        return MuxConfig.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(MuxConfig.class, entry);
        Mux mux = Mux.read(settings);
        if (!settings.problems().isEmpty()) {
            return settings.problems();
        }
        List<Mux> muxes = others.stream()
                .filter(other -> other.id().pid().equals(MuxConfig.PID))
                .flatMap(other -> mux(other).stream())
                .toList();
        return MuxTopology.objection(mux, muxes).stream().toList();
    }

    @Override
    public Set<String> busesOffered(ConfigEntry entry) {
        return Set.copyOf(mux(entry).map(Mux::portNames).orElse(List.of()));
    }

    @Override
    public Optional<String> busNeeded(ConfigEntry entry) {
        return mux(entry).map(Mux::bus);
    }

    private Optional<Mux> mux(ConfigEntry entry) {
        return read.computeIfAbsent(entry, Mux::of);
    }
}
