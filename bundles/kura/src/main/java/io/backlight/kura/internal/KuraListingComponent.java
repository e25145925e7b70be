package io.backlight.kura.internal;

import io.backlight.api.bus.Lane;
import io.backlight.support.lane.ThreadLane;
import java.util.concurrent.atomic.AtomicBoolean;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceListener;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.ConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Keeps the {@link KuraListing} current, on a thread of its own: Kura holds its lock while it changes a configuration. */
@Component(immediate = true)
public final class KuraListingComponent implements ConfigurationListener {
    private final BundleContext context;
    private final KuraListing listing;
    private final ThreadLane lane;
    private final AtomicBoolean updateDue = new AtomicBoolean();
    private final ServiceListener serviceListener = event -> changed();

    @Activate
    public KuraListingComponent(BundleContext context, @Reference ConfigurationAdmin admin)
            throws ClassNotFoundException, InvalidSyntaxException {
        this.context = context;
        listing = new KuraListing(context, admin);
        lane = ThreadLane.start("kura");
        context.addServiceListener(serviceListener, KuraListing.OUR_OTHER_SERVICES);
        changed();
    }

    @Deactivate
    void deactivate() {
        context.removeServiceListener(serviceListener);
        lane.close();
        listing.close();
    }

    @Override
    public void configurationEvent(ConfigurationEvent event) {
        if (event.getPid().startsWith("backlight.")) {
            changed();
        }
    }

    private void changed() {
        if (updateDue.compareAndSet(false, true)) {
            lane.execute(Lane.Priority.COMMAND, () -> {
                updateDue.set(false);
                listing.update();
            });
        }
    }
}
