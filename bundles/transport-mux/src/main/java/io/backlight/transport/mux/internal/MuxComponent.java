package io.backlight.transport.mux.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.support.component.Provision;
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

/** Puts one configured mux on the switchboard. */
@Component(
        configurationPid = MuxConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        service = {})
@Designate(ocd = MuxConfig.class, factory = true)
public final class MuxComponent {
    private final Switchboard switchboard;
    private final Provision<Mux> provision;
    private boolean stopping;

    @Activate
    public MuxComponent(BundleContext context, @Reference SwitchboardComponent shared, Map<String, Object> properties) {
        switchboard = shared.switchboard;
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
        switchboard.addMux(mux);
        provision.onStop(() -> switchboard.removeMux(mux, !stopping));
    }
}
