package io.backlight.monitor.internal.watch;

import io.backlight.api.bus.Lane;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.monitor.internal.noise.NoisyBuses;
import io.backlight.support.log.Log;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;

/** Puts {@code bus-noisy} events into the journal, each with a note that keeps a restart from raising it again. */
record NoiseEvents(Journal journal, Lane lane, InstantSource clock) implements NoisyBuses.Listener {
    private static final Log LOG = Log.of(NoiseEvents.class);
    private static final String NOTE = "monitor-noisy/";

    static List<String> noisyIn(Map<String, String> notes) {
        return notes.keySet().stream()
                .filter(key -> key.startsWith(NOTE))
                .map(key -> key.substring(NOTE.length()))
                .toList();
    }

    @Override
    public void changed(String bus, boolean noisy, String detail) {
        Fault fault = Fault.of(FaultType.BUS_NOISY);
        Occurrence event = noisy
                ? Occurrence.raised(clock.instant(), null, fault)
                : Occurrence.cleared(clock.instant(), null, fault);
        journal.append(
                List.of(event.withSource("bus:" + bus).withDetail(detail)), Map.of(NOTE + bus, noisy ? "raised" : ""));
        lane.execute(Lane.Priority.COMMAND, () -> {
            if (noisy) {
                LOG.about(bus).warn("bus-noisy raised: " + detail);
            } else {
                LOG.about(bus).info("bus-noisy cleared: " + detail);
            }
        });
    }
}
