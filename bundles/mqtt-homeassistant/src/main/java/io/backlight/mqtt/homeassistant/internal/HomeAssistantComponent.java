package io.backlight.mqtt.homeassistant.internal;

import io.backlight.api.Gateway;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayListener;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Gives a publisher to each bridge that has {@code homeassistant = true}. It has no thread of its own. */
@Component
public final class HomeAssistantComponent implements BridgeExtension, DisplayListener {
    private final Gateway gateway;
    private final Set<Display> displays = ConcurrentHashMap.newKeySet();
    private final List<DiscoveryPublisher> publishers = new CopyOnWriteArrayList<>();

    @Activate
    public HomeAssistantComponent(@Reference Gateway gateway) {
        this.gateway = gateway;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addDisplay(Display display) {
        displays.add(display);
        changed(display);
    }

    void removeDisplay(Display display) {
        displays.remove(display);
        publishers.forEach(publisher -> publisher.forget(display));
    }

    @Override
    public void changed(Display display) {
        if (!publishers.isEmpty() && displays.contains(display)) {
            publishers.forEach(publisher -> publisher.review(display));
        }
    }

    @Override
    public Optional<Attachment> attach(Bridge bridge) {
        return bridge.homeAssistantPrefix().map(prefix -> {
            DiscoveryPublisher publisher =
                    new DiscoveryPublisher(bridge, prefix, gateway.version(), publishers::remove);
            publishers.add(publisher);
            displays.forEach(publisher::review);
            return publisher;
        });
    }
}
