package io.backlight.mqtt.sparkplug.internal;

import io.backlight.api.Gateway;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayListener;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Connector;
import io.backlight.mqtt.sparkplug.internal.config.NodeSettings;
import io.backlight.mqtt.sparkplug.internal.config.SparkplugConfig;
import io.backlight.mqtt.sparkplug.internal.node.EdgeNode;
import io.backlight.mqtt.sparkplug.internal.node.NodeServices;
import io.backlight.support.component.Provision;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Runs one edge node for each configuration. Without any, nothing of this bundle runs. */
@Component(immediate = true, configurationPid = SparkplugConfig.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class SparkplugComponent implements DisplayListener {
    private final Connector connector;
    private final Gateway gateway;
    private final Path dataFolder;
    private final Provision<NodeSettings> provision;
    private final Map<String, Display> displays = new ConcurrentHashMap<>();
    private volatile @Nullable EdgeNode node;
    private final List<FaultMonitor> monitors = new CopyOnWriteArrayList<>();
    private @Nullable Journal journal;

    @Activate
    public SparkplugComponent(
            BundleContext context,
            @Reference Connector connector,
            @Reference Gateway gateway,
            Map<String, Object> properties) {
        this.connector = connector;
        this.gateway = gateway;
        dataFolder = DataDirectory.of(context);
        provision = new Provision<>(context, this::start);
        modified(properties);
    }

    @Modified
    void modified(Map<String, Object> properties) {
        provision.configure(
                new Settings(SparkplugConfig.class, ConfigEntry.ofProperties(SparkplugConfig.PID, properties)),
                settings -> NodeSettings.read(settings, connector));
    }

    @Deactivate
    void deactivate() {
        provision.close();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addDisplay(Display display) {
        displays.put(display.name(), display);
        changed(display);
    }

    void removeDisplay(Display display) {
        displays.remove(display.name(), display);
        changed(display);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addMonitor(FaultMonitor monitor) {
        monitors.add(monitor);
        displays.values().forEach(this::changed);
    }

    void removeMonitor(FaultMonitor monitor) {
        monitors.remove(monitor);
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    synchronized void setJournal(Journal next) {
        journal = next;
        withNode(running -> running.use(next));
    }

    synchronized void unsetJournal(Journal old) {
        if (old.equals(journal)) {
            journal = null;
            withNode(running -> running.use(null));
        }
    }

    @Override
    public void changed(Display display) {
        withNode(running -> running.changed(display.name()));
    }

    private synchronized void start(NodeSettings settings) {
        ThreadLane lane = ThreadLane.start("sparkplug-" + settings.id().name());
        EdgeNode started = new EdgeNode(
                settings,
                new NodeServices(gateway, displays, () -> monitors.stream().findAny(), lane, InstantSource.system()),
                dataFolder);
        provision.onStop(started::close);
        provision.onStop(lane::close);
        started.use(journal);
        started.start();
        node = started;
    }

    private void withNode(Consumer<EdgeNode> action) {
        EdgeNode running = node;
        if (running != null) {
            action.accept(running);
        }
    }
}
