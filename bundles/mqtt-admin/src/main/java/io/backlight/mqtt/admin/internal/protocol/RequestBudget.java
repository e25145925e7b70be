package io.backlight.mqtt.admin.internal.protocol;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Allows ten requests at once, and then one a second. For one thread. */
public final class RequestBudget {
    public static final int BURST = 10;

    private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final LongSupplier nanoTime;
    private long paidUntilNanos;

    public RequestBudget(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        paidUntilNanos = nanoTime.getAsLong();
    }

    public boolean take() {
        long now = nanoTime.getAsLong();
        long owedNanos = Math.max(0, paidUntilNanos - now) + INTERVAL_NANOS;
        if (owedNanos > BURST * INTERVAL_NANOS) {
            return false;
        }
        paidUntilNanos = now + owedNanos;
        return true;
    }
}
