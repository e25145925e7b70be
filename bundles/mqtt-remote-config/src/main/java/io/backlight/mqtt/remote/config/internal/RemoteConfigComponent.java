package io.backlight.mqtt.remote.config.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Configurations;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.mqtt.remote.config.internal.change.BlockingConfigurations;
import io.backlight.mqtt.remote.config.internal.change.SnapshotStore;
import io.backlight.mqtt.remote.config.internal.config.RemoteConfig;
import io.backlight.mqtt.remote.config.internal.config.RemoteValidator;
import io.backlight.mqtt.remote.config.internal.trial.TrialSupervisor;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Adds the {@code config} topics to the bridges that ask for them. It has no thread until one does. */
@Component(immediate = true, configurationPid = RemoteValidator.PID)
@Designate(ocd = RemoteConfig.class)
public final class RemoteConfigComponent implements BridgeExtension {
    private record Running(ThreadLane lane, ConfigRequestHandler handler, TrialSupervisor supervisor) {}

    private final Configurations configurations;
    private final Path folder;
    private final Path trialFile;
    private final ProblemBoard board;
    private volatile Duration undoAfter = RemoteValidator.undoAfter(settings(Map.of()));
    private @Nullable Running running;
    private boolean stopped;

    @Activate
    public RemoteConfigComponent(BundleContext context, @Reference Configurations configurations) {
        this.configurations = configurations;
        folder = DataDirectory.of(context).resolve("remote-config");
        trialFile = folder.resolve("trial.json");
        board = new ProblemBoard(context);
    }

    @Activate
    void activate(Map<String, Object> properties) {
        modified(properties);
        // The change on trial may have left no bridge that would start the supervisor.
        if (Files.exists(trialFile)) {
            start();
        }
    }

    @Modified
    void modified(Map<String, Object> properties) {
        Settings settings = settings(properties);
        Duration limit = RemoteValidator.undoAfter(settings);
        if (settings.problems().isEmpty()) {
            undoAfter = limit;
        }
        board.show(settings.problems());
    }

    @Deactivate
    void deactivate() {
        Running ending;
        synchronized (this) {
            stopped = true;
            ending = running;
        }
        if (ending != null) {
            ending.lane().close();
        }
        board.close();
    }

    @Override
    public synchronized Optional<Attachment> attach(Bridge bridge) {
        if (bridge.remoteConfig() && !stopped) {
            start();
        }
        return Optional.ofNullable(running)
                .map(parts -> new ConfigTopics(bridge, parts.lane(), parts.handler(), parts.supervisor()));
    }

    private synchronized void start() {
        if (running == null) {
            ThreadLane lane = ThreadLane.start("remote-config");
            BlockingConfigurations store = new BlockingConfigurations(configurations);
            TrialSupervisor supervisor = new TrialSupervisor(lane, store, trialFile, () -> undoAfter);
            lane.execute(Lane.Priority.COMMAND, supervisor::resume);
            running = new Running(
                    lane,
                    new ConfigRequestHandler(store, new SnapshotStore(folder), supervisor, InstantSource.system()),
                    supervisor);
        }
    }

    private static Settings settings(Map<String, Object> properties) {
        return new Settings(RemoteConfig.class, ConfigEntry.ofProperties(RemoteValidator.PID, properties));
    }
}
