package io.backlight.display.internal.lifecycle;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.display.Outcome;
import io.backlight.display.internal.control.ManagedDisplay;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.support.log.Log;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Sends a display to its fail-safe level once the gateway has been without a broker for long enough. */
final class FailSafeTimer {
    private static final Log LOG = Log.of(FailSafeTimer.class);
    private static final long RETRY = TimeUnit.SECONDS.toNanos(10);

    /** A level to go to, and since when the broker has been away. */
    private record Countdown(DisplaySetup.Fallback fallback, long since) {}

    private final ManagedDisplay display;
    private final Lane lane;
    private @Nullable Countdown countdown;
    private Lane.@Nullable Timer timer;

    /** Confined to the lane. */
    FailSafeTimer(ManagedDisplay display, Lane lane) {
        this.display = display;
        this.lane = lane;
    }

    /** Null stands for no fail-safe level, and for a broker that is there. */
    void update(DisplaySetup.@Nullable Fallback fallback, @Nullable Long brokerlessSince) {
        Countdown next = fallback == null || brokerlessSince == null ? null : new Countdown(fallback, brokerlessSince);
        if (Objects.equals(next, countdown)) {
            return;
        }
        countdown = next;
        if (timer != null) {
            timer.cancel();
        }
        if (next != null) {
            arm(next, next.since() + TimeUnit.SECONDS.toNanos(next.fallback().afterSeconds()) - lane.nanoTime());
        }
    }

    private void arm(Countdown due, long delay) {
        if (due.equals(countdown)) {
            timer = lane.schedule(Lane.Priority.POLL, Math.max(0, delay), () -> apply(due));
        }
    }

    private void apply(Countdown due) {
        DisplaySetup.Fallback fallback = due.fallback();
        display.goToFailSafe(fallback.brightness()).thenAccept(outcome -> {
            if (outcome instanceof Outcome.Done) {
                LOG.about(display.name())
                        .warn("Display " + Text.quote(display.name()) + " went to its fail-safe level of "
                                + Text.number(fallback.brightness()) + " %, after " + fallback.afterSeconds()
                                + " s without a broker");
            } else {
                lane.execute(Lane.Priority.POLL, () -> arm(due, RETRY));
            }
        });
    }
}
