package io.backlight.transport.pi4j.internal;

import io.backlight.api.DataLock;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.support.bus.TracedBus;
import io.backlight.support.component.Provision;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import io.backlight.transport.pi4j.internal.config.I2cAdapter;
import io.backlight.transport.pi4j.internal.config.I2cConfig;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Offers one I2C bus. One that cannot be opened is offered all the same, and says why at each transfer. */
@Component(
        configurationPid = I2cConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        service = {},
        reference = @Reference(name = "dataLock", service = DataLock.class))
@Designate(ocd = I2cConfig.class, factory = true)
public final class I2cComponent {
    private final BundleContext context;
    private final LinuxPins hardware;
    private final Provision<I2cAdapter> provision;

    @Activate
    public I2cComponent(BundleContext context, @Reference LinuxPins hardware, Map<String, Object> properties) {
        this.context = context;
        this.hardware = hardware;
        provision = new Provision<>(context, this::start);
        configure(properties);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        provision.configure(
                new Settings(I2cConfig.class, ConfigEntry.ofProperties(I2cConfig.PID, properties)), I2cAdapter::read);
    }

    @Deactivate
    void deactivate() {
        provision.close();
    }

    private void start(I2cAdapter adapter) {
        ProblemBoard problems = new ProblemBoard(context);
        ThreadLane lane = ThreadLane.start("bus-" + adapter.name());
        I2cBus bus = new I2cBus(adapter, lane, hardware::platform, problems::show);
        provision.onStop(problems::close);
        provision.onStop(bus::close);
        provision.onStop(lane::close);
        lane.execute(Lane.Priority.COMMAND, bus::start);
        provision.register(Bus.class, new TracedBus(bus));
    }
}
