package io.backlight.transport.mux.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.support.component.Provision;
import io.backlight.transport.mux.internal.config.Mux;
import io.backlight.transport.mux.internal.config.MuxConfig;
import io.backlight.transport.mux.internal.routing.MuxRegistry;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Adds one configured mux to the registry. */
@Component(
        configurationPid = MuxConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        service = {})
@Designate(ocd = MuxConfig.class, factory = true)
public final class MuxComponent {
    private final MuxRegistry registry;
    private final Provision<Mux> provision;
    private boolean stopping;

    @Activate
    public MuxComponent(BundleContext context, @Reference MuxRegistryComponent shared, Map<String, Object> properties) {
        registry = shared.registry;
        provision = new Provision<>(context, this::start);
        configure(properties);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        provision.configure(
                new Settings(MuxConfig.class, ConfigEntry.ofProperties(MuxConfig.PID, properties)), Mux::read);
    }

    @Deactivate
    void deactivate(int reason) {
        stopping = reason != ComponentConstants.DEACTIVATION_REASON_CONFIGURATION_DELETED;
        provision.close();
    }

    private void start(Mux mux) {
        registry.addMux(mux);
        provision.onStop(() -> registry.removeMux(mux, !stopping));
    }
}
