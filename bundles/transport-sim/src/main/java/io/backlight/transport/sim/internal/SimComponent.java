package io.backlight.transport.sim.internal;

import io.backlight.api.DataLock;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.support.component.Provision;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.Log;
import io.backlight.transport.sim.internal.config.BoardLayout;
import io.backlight.transport.sim.internal.config.SimConfig;
import java.nio.file.Path;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Offers one simulated bus, with its pins and the handle that breaks it. */
@Component(
        configurationPid = SimConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        service = {},
        reference = @Reference(name = "dataLock", service = DataLock.class))
@Designate(ocd = SimConfig.class, factory = true)
public final class SimComponent {
    private static final Log LOG = Log.of(SimComponent.class);

    private final Path folder;
    private final Provision<BoardLayout> provision;

    @Activate
    public SimComponent(BundleContext context, Map<String, Object> properties) {
        folder = DataDirectory.of(context).resolve("sim");
        provision = new Provision<>(context, this::start);
        configure(properties);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        provision.configure(
                new Settings(SimConfig.class, ConfigEntry.ofProperties(SimConfig.PID, properties)), BoardLayout::read);
    }

    @Deactivate
    void deactivate() {
        provision.close();
    }

    private void start(BoardLayout layout) {
        BoardListener listener = BoardListener.NONE;
        if (!layout.record().isEmpty()) {
            RecordFile record = new RecordFile(layout.name(), folder.resolve(layout.record()));
            provision.onStop(record::close);
            listener = record;
        }
        ThreadLane lane = ThreadLane.start("bus-" + layout.name());
        SimulatedBoard board = new SimulatedBoard(layout, lane, listener, folder.resolve(layout.name() + ".state"));
        provision.onStop(board::close);
        provision.onStop(lane::close);
        board.start();
        SimulatedBus bus = new SimulatedBus(layout, lane, board);
        LOG.info("Bus " + layout.name() + " is simulated: no real chip is driven through it");
        provision.register(Pins.class, bus.pins());
        provision.register(Simulation.class, bus);
        provision.register(Bus.class, bus);
    }
}
