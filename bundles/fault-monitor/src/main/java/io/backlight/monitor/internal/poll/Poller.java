package io.backlight.monitor.internal.poll;

import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayListener;
import io.backlight.support.lane.ThreadLane;
import java.util.OptionalInt;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Polls every display. It needs no journal, so chips that reset are still restored while that is being replaced. */
@Component(
        immediate = true,
        service = {Poller.class, DisplayListener.class})
public final class Poller implements DisplayListener {
    private final ThreadLane lane = ThreadLane.start("poll");
    private final PollSchedule schedule = new PollSchedule(lane);

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addDisplay(Display display) {
        schedule.add(display);
    }

    void removeDisplay(Display display) {
        schedule.remove(display);
    }

    @Deactivate
    void deactivate() {
        lane.close();
    }

    @Override
    public void changed(Display display) {
        schedule.review(display);
    }

    public OptionalInt pollMillis(String display) {
        return schedule.pollMillis(display);
    }
}
