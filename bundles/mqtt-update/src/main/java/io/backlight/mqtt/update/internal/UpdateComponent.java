package io.backlight.mqtt.update.internal;

import io.backlight.api.InstalledUpdate;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.mqtt.update.internal.config.UpdateConfig;
import io.backlight.mqtt.update.internal.config.UpdateSettings;
import io.backlight.mqtt.update.internal.config.UpdateValidator;
import io.backlight.mqtt.update.internal.trial.DisplayCheck;
import io.backlight.mqtt.update.internal.trial.LauncherClient;
import io.backlight.support.folder.ConfigDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/**
 * Adds the {@code admin/update} topic to the bridges that have {@code remote.admin} on. It has no thread until one
 * does, unless there are earlier updates to tell of.
 */
@Component(immediate = true, configurationPid = UpdateValidator.PID)
@Designate(ocd = UpdateConfig.class)
public final class UpdateComponent implements BridgeExtension {
    private final BundleContext context;
    private final @Nullable Function<Map<String, String>, Map<String, Object>> launcher;
    private final ProblemBoard board;
    private final DisplayCheck displays = new DisplayCheck();
    private volatile UpdateSettings settings;
    private @Nullable Journal journal;
    private @Nullable ThreadLane lane;
    private @Nullable Updater updater;
    private boolean stopped;
    private Optional<InstalledUpdate> shown = Optional.empty();
    private Optional<ServiceRegistration<?>> registration = Optional.empty();

    @Activate
    public UpdateComponent(
            BundleContext context,
            @Reference(
                            service = Function.class,
                            target = LauncherClient.FILTER,
                            cardinality = ReferenceCardinality.OPTIONAL)
                    @Nullable
                    Function<Map<String, String>, Map<String, Object>> launcher) {
        this.context = context;
        this.launcher = launcher;
        board = new ProblemBoard(context);
        settings = read(keys(Map.of()));
    }

    @Activate
    void activate(Map<String, Object> properties) {
        modified(properties);
        if (launcher != null && !List.of().equals(launcher.apply(Map.of()).get("results"))) {
            start();
        }
    }

    @Modified
    void modified(Map<String, Object> properties) {
        Settings keys = keys(properties);
        UpdateSettings read = read(keys);
        if (keys.problems().isEmpty()) {
            settings = read;
        }
        board.show(keys.problems());
    }

    @Deactivate
    void deactivate() {
        ThreadLane ending;
        synchronized (this) {
            stopped = true;
            ending = lane;
        }
        if (ending != null) {
            ending.close();
        }
        show(Optional.empty());
        board.close();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addDisplay(Display display) {
        displays.add(display);
    }

    void removeDisplay(Display display) {
        displays.remove(display);
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    synchronized void setJournal(Journal next) {
        useJournal(next);
    }

    synchronized void unsetJournal(Journal gone) {
        if (gone.equals(journal)) {
            useJournal(null);
        }
    }

    @Override
    public Optional<Attachment> attach(Bridge bridge) {
        return bridge.remoteAdmin() ? Optional.of(new UpdateTopic(bridge, start())) : Optional.empty();
    }

    private synchronized @Nullable Updater start() {
        if (updater == null && launcher != null && !stopped) {
            lane = ThreadLane.start("update");
            updater = new Updater(
                    new LauncherClient(launcher), lane, displays, () -> settings, InstantSource.system(), this::show);
            updater.use(journal);
            updater.start();
        }
        return updater;
    }

    private void useJournal(@Nullable Journal next) {
        journal = next;
        if (updater != null) {
            updater.use(next);
        }
    }

    /** On the lane, or once that has ended. The new service comes before the old goes, so none is seen to be missing. */
    private void show(Optional<InstalledUpdate> running) {
        if (!running.equals(shown)) {
            Optional<ServiceRegistration<?>> previous = registration;
            shown = running;
            registration = running.map(update -> context.registerService(InstalledUpdate.class, update, null));
            previous.ifPresent(ServiceRegistration::unregister);
        }
    }

    private UpdateSettings read(Settings keys) {
        return UpdateSettings.read(keys, ConfigDirectory.of(context).orElse(Path.of("")));
    }

    private static Settings keys(Map<String, Object> properties) {
        return new Settings(UpdateConfig.class, ConfigEntry.ofProperties(UpdateValidator.PID, properties));
    }
}
