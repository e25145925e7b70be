package io.backlight.journal.internal;

import io.backlight.api.DataLock;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Offers the journal in {@code <data>/journal}. */
@Component(
        immediate = true,
        configurationPid = JournalConfig.PID,
        reference = @Reference(name = "dataLock", service = DataLock.class))
@Designate(ocd = JournalConfig.class)
public final class JournalComponent implements Journal {
    /** At a start this component runs before its configuration comes, which may ask for more than the default. */
    private static final Duration CONFIGURATION_WAIT = Duration.ofMinutes(1);

    private final ThreadLane lane = ThreadLane.start("journal");
    private final ProblemBoard configProblems;
    private final ProblemBoard diskProblems;
    private final FileJournal journal;

    @Activate
    public JournalComponent(BundleContext context, Map<String, Object> properties) {
        configProblems = new ProblemBoard(context);
        diskProblems = new ProblemBoard(context);
        journal = new FileJournal(
                DataDirectory.of(context).resolve("journal"),
                capacity(properties).orElseGet(() -> JournalValidator.capacity(settings(Map.of()))),
                lane,
                InstantSource.system(),
                diskProblems::show);
        if (ConfigEntry.ofProperties(JournalConfig.PID, properties).values().isEmpty()) {
            journal.keepAllFor(CONFIGURATION_WAIT);
        }
    }

    @Modified
    void modified(Map<String, Object> properties) {
        capacity(properties).ifPresent(journal::resize);
    }

    @Deactivate
    void deactivate() {
        journal.close();
        lane.close();
        configProblems.close();
        diskProblems.close();
    }

    @Override
    public CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> notes) {
        return journal.append(occurrences, notes);
    }

    @Override
    public Map<String, String> notes() {
        return journal.notes();
    }

    @Override
    public List<Occurrence> standing() {
        return journal.standing();
    }

    @Override
    public Cursor open(String consumer, Runnable onEvents) {
        return journal.open(consumer, onEvents);
    }

    private OptionalInt capacity(Map<String, Object> properties) {
        Settings settings = settings(properties);
        int capacity = JournalValidator.capacity(settings);
        configProblems.show(settings.problems());
        return settings.problems().isEmpty() ? OptionalInt.of(capacity) : OptionalInt.empty();
    }

    private static Settings settings(Map<String, Object> properties) {
        return new Settings(JournalConfig.class, ConfigEntry.ofProperties(JournalConfig.PID, properties));
    }
}
