package io.backlight.config.internal;

import io.backlight.api.DataLock;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Configurations;
import io.backlight.config.internal.file.ConfigFolder;
import io.backlight.config.internal.gateway.GatewayConfig;
import io.backlight.config.internal.gateway.GatewayValidator;
import io.backlight.config.internal.load.ConfigLoader;
import io.backlight.config.internal.validation.FolderCheck;
import io.backlight.config.internal.validation.ValidatorSet;
import io.backlight.support.folder.ConfigDirectory;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Dictionary;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleListener;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/** Runs the {@link ConfigLoader}, or under {@code --check} offers the {@link FolderCheck}. Stopping it changes no configuration. */
@Component(
        immediate = true,
        service = {},
        configurationPid = GatewayValidator.PID,
        reference = @Reference(name = "dataLock", service = DataLock.class, target = "(" + DataLock.OPEN + "=true)"))
@Designate(ocd = GatewayConfig.class)
public final class ConfigComponent {
    private static final String CHECK_PROPERTY = "backlight.check";

    private final Set<ConfigValidator> validators = new CopyOnWriteArraySet<>(Set.of(new GatewayValidator()));
    private final Set<Bus> buses = ConcurrentHashMap.newKeySet();
    private final Deque<Runnable> teardown = new ArrayDeque<>();
    private volatile @Nullable ConfigLoader loader;

    private final BundleContext context;
    private final ConfigurationAdmin admin;

    @Activate
    public ConfigComponent(BundleContext context, @Reference ConfigurationAdmin admin) {
        this.context = context;
        this.admin = admin;
    }

    @Activate
    void activate() {
        ConfigFolder folder = ConfigDirectory.of(context).map(this::open).orElse(null);
        if (folder != null && Boolean.parseBoolean(context.getProperty(CHECK_PROPERTY))) {
            Dictionary<String, String> mark = FrameworkUtil.asDictionary(Map.of(CHECK_PROPERTY, "true"));
            FolderCheck check = new FolderCheck(folder, this::rules);
            Supplier<?> accepted = check::accepted;
            teardown.push(context.registerService(Callable.class, check, mark)::unregister);
            teardown.push(context.registerService(Supplier.class, accepted, mark)::unregister);
            return;
        }
        FrameworkTarget target = new FrameworkTarget(context, admin, this::rules);
        ThreadLane lane = ThreadLane.start("config");
        ConfigLoader started =
                new ConfigLoader(lane, target, folder, DataDirectory.of(context).resolve("config.json"));
        AtomicReference<ServiceRegistration<Configurations>> offer = new AtomicReference<>();
        teardown.push(() -> {
            lane.close();
            started.close();
            Optional.ofNullable(offer.get()).ifPresent(ServiceRegistration::unregister);
            target.close();
        });
        Runnable offerOnce = () -> {
            if (offer.get() == null) {
                offer.set(context.registerService(Configurations.class, started, null));
            }
        };
        // Or a bridge could say "online" before anything listens to its config topics.
        target.beforeIdentity(offerOnce);
        started.start();
        target.watch(started::reconsider);
        lane.execute(Lane.Priority.COMMAND, offerOnce);
        loader = started;
        started.bundlesChanged();
        BundleListener listener = event -> {
            if (event.getType() == BundleEvent.STARTED || event.getType() == BundleEvent.STOPPED) {
                started.bundlesChanged();
            }
        };
        context.addBundleListener(listener);
        teardown.push(() -> context.removeBundleListener(listener));
    }

    @Modified
    void modified() {
        tell(ConfigLoader::reconsider);
    }

    @Deactivate
    void deactivate() {
        loader = null;
        teardown.forEach(Runnable::run);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addValidator(ConfigValidator validator) {
        validators.add(validator);
        tell(ConfigLoader::bundlesChanged);
    }

    void removeValidator(ConfigValidator validator) {
        tell(ConfigLoader::bundlesChanged);
        validators.remove(validator);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addBus(Bus bus) {
        buses.add(bus);
        tell(ConfigLoader::reconsider);
    }

    void removeBus(Bus bus) {
        buses.remove(bus);
        tell(ConfigLoader::reconsider);
    }

    private void tell(Consumer<ConfigLoader> news) {
        Optional.ofNullable(loader).ifPresent(news);
    }

    private ValidatorSet rules() {
        return ValidatorSet.of(
                validators,
                buses.stream().map(Bus::name).collect(Collectors.toSet()),
                buses.stream()
                        .filter(bus -> !(bus instanceof Simulation))
                        .map(Bus::name)
                        .collect(Collectors.toSet()));
    }

    /** A folder that the user named has to be there, lest a slip in its name delete everything. The default is made. */
    private ConfigFolder open(Path path) {
        try {
            return new ConfigFolder(
                    context.getProperty(ConfigDirectory.PROPERTY) == null ? Files.createDirectories(path) : path);
        } catch (IOException shownAsAProblemOfTheFolder) {
            return new ConfigFolder(path);
        }
    }
}
