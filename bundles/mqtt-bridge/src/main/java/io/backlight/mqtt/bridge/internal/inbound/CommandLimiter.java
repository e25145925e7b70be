package io.backlight.mqtt.bridge.internal.inbound;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Bounds the rate of commands, and how many are being carried out at once. Thread-safe. */
public final class CommandLimiter {
    static final int BURST_SECONDS = 10;
    static final int MAX_OPEN = 20_000;

    private final int perSecond;
    private final LongSupplier nanoTime;
    private double allowance;
    private long refilledAt;
    private int open;

    public CommandLimiter(int perSecond, LongSupplier nanoTime) {
        this.perSecond = perSecond;
        this.nanoTime = nanoTime;
        allowance = (double) perSecond * BURST_SECONDS;
        refilledAt = nanoTime.getAsLong();
    }

    /** Null if the command may go ahead, and then {@link #leave} must follow; otherwise why not. */
    synchronized @Nullable String enter() {
        long now = nanoTime.getAsLong();
        allowance = Math.min((double) perSecond * BURST_SECONDS, allowance + (now - refilledAt) / 1e9 * perSecond);
        refilledAt = now;
        if (allowance < 1) {
            return "commands are coming faster than " + perSecond + " a second; slow down, or raise 'commands.per.s'";
        }
        if (open >= MAX_OPEN) {
            return MAX_OPEN + " commands are waiting already; send it again later";
        }
        allowance--;
        open++;
        return null;
    }

    synchronized void leave() {
        if (--open == 0) {
            notifyAll();
        }
    }

    /** Waits until every command has left, or the time is up. */
    public synchronized void awaitIdle(Duration limit) {
        long end = System.nanoTime() + limit.toNanos();
        try {
            for (long left = limit.toNanos(); open > 0 && left > 0; left = end - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
