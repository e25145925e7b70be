package io.backlight.mqtt.connection.internal.wire;

import io.backlight.api.bus.Lane;
import java.time.Duration;

/** Pings a link that has been quiet in either direction for a period, and finds out when it is dead. Thread-safe. */
final class KeepAlive {
    private final Lane lane;
    private final Runnable ping;
    private final Runnable onDead;
    private volatile long readAtNanos;
    private volatile long writtenAtNanos;
    private volatile long periodNanos;
    private volatile boolean stopped;
    private volatile Lane.Timer timer = () -> {};
    private long pingedAtNanos;

    KeepAlive(Lane lane, Runnable ping, Runnable onDead) {
        this.lane = lane;
        this.ping = ping;
        this.onDead = onDead;
    }

    /** A period of zero switches it off. */
    void start(Duration period) {
        periodNanos = period.toNanos();
        pingedAtNanos = lane.nanoTime() - periodNanos;
        read();
        written();
        if (!period.isZero()) {
            lane.execute(Lane.Priority.COMMAND, this::check);
        }
    }

    void stop() {
        stopped = true;
        timer.cancel();
    }

    /** Any bytes count: a long message on a slow link holds up the answer to a ping. */
    void read() {
        readAtNanos = lane.nanoTime();
    }

    void written() {
        writtenAtNanos = lane.nanoTime();
    }

    private void check() {
        if (stopped) {
            return;
        }
        long now = lane.nanoTime();
        long quietNanos = Math.max(now - readAtNanos, now - writtenAtNanos);
        long sincePingNanos = now - pingedAtNanos;
        long waitNanos = periodNanos - Math.min(quietNanos, sincePingNanos);
        if (waitNanos <= 0) {
            // Only a ping that has had its whole period condemns the link, not a pause of this process.
            if (quietNanos > sincePingNanos) {
                onDead.run();
                return;
            }
            pingedAtNanos = now;
            waitNanos = periodNanos;
            ping.run();
        }
        timer = lane.schedule(Lane.Priority.COMMAND, waitNanos, this::check);
    }
}
