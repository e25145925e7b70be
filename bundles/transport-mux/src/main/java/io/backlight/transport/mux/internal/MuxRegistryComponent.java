package io.backlight.transport.mux.internal;

import io.backlight.api.bus.Bus;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import io.backlight.support.log.ProblemBoard;
import io.backlight.transport.mux.internal.config.Mux;
import io.backlight.transport.mux.internal.config.MuxConfig;
import io.backlight.transport.mux.internal.routing.MuxRegistry;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Dictionary;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.util.tracker.ServiceTracker;

/** Joins the one {@link MuxRegistry} to the service registry. It starts with the first mux. */
@Component(service = MuxRegistryComponent.class)
public final class MuxRegistryComponent implements MuxRegistry.Container {
    private static final Log LOG = Log.of(MuxRegistryComponent.class);

    final MuxRegistry registry = new MuxRegistry(this);
    private final BundleContext context;
    private final ConfigurationAdmin admin;
    private final ProblemBoard problems;
    private final ServiceTracker<Bus, Bus> buses;

    @Activate
    public MuxRegistryComponent(BundleContext context, @Reference ConfigurationAdmin admin) {
        this.context = context;
        this.admin = admin;
        problems = new ProblemBoard(context);
        buses = new ServiceTracker<>(context, Bus.class, null) {
            @Override
            public @Nullable Bus addingService(ServiceReference<Bus> reference) {
                Bus bus = super.addingService(reference);
                if (bus != null) {
                    registry.addBus(bus);
                }
                return bus;
            }

            @Override
            public void removedService(ServiceReference<Bus> reference, Bus bus) {
                registry.removeBus(bus);
                super.removedService(reference, bus);
            }
        };
        buses.open();
    }

    @Deactivate
    void deactivate() {
        buses.close();
        problems.close();
    }

    @Override
    public Runnable offer(Bus bus) {
        ServiceRegistration<Bus> registration = context.registerService(Bus.class, bus, null);
        return () -> {
            try {
                registration.unregister();
            } catch (IllegalStateException bundleStopped) {
                // The framework has withdrawn the bundle's services itself.
            }
        };
    }

    @Override
    public Collection<Integer> configuredOn(String bus) {
        try {
            Configuration[] all = admin.listConfigurations("(service.factoryPid=" + MuxConfig.PID + ")");
            return Stream.ofNullable(all)
                    .flatMap(Arrays::stream)
                    .flatMap(MuxRegistryComponent::properties)
                    .filter(properties -> String.valueOf(properties.get("bus")).contains(bus))
                    .flatMap(properties ->
                            Mux.of(ConfigEntry.ofProperties(MuxConfig.PID, FrameworkUtil.asMap(properties))).stream())
                    .filter(mux -> mux.bus().equals(bus))
                    .map(Mux::address)
                    .toList();
        } catch (IOException | InvalidSyntaxException | IllegalStateException e) {
            LOG.warn("Cannot list the muxes on bus " + bus + ", so only the running ones are closed: " + e);
            return List.of();
        }
    }

    @Override
    public void show(List<Problem> list) {
        problems.show(list);
    }

    private static Stream<Dictionary<String, Object>> properties(Configuration configuration) {
        try {
            return Stream.ofNullable(configuration.getProperties());
        } catch (IllegalStateException justDeleted) {
            return Stream.empty();
        }
    }
}
