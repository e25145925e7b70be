package io.backlight.container.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets the gateway run while no other has its folder or its framework. Until then it says why not, and keeps trying. */
final class SoleGatewayGuard implements AutoCloseable {
    private static final Log LOG = Log.of(SoleGatewayGuard.class);
    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A container that is still starting bundles would start the older ones again. */
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Lane lane;
    private final FolderLock lock;
    private final DataMigration migration;
    private final Supplier<Optional<Problem>> namesakes;
    private final Runnable stopOlder;
    private final Supplier<Runnable> offer;
    private final Consumer<List<Problem>> show;
    private Lane.Timer retry = () -> {};
    private @Nullable Runnable withdraw;

    /** The {@code offer} lets the gateway run, and returns what stops it again. */
    SoleGatewayGuard(
            Lane lane,
            FolderLock lock,
            DataMigration migration,
            Supplier<Optional<Problem>> namesakes,
            Runnable stopOlder,
            Supplier<Runnable> offer,
            Consumer<List<Problem>> show) {
        this.lane = lane;
        this.lock = lock;
        this.migration = migration;
        this.namesakes = namesakes;
        this.stopOlder = stopOlder;
        this.offer = offer;
        this.show = show;
    }

    /** Any thread may call it. */
    void reconsider() {
        lane.execute(Lane.Priority.COMMAND, this::decide);
    }

    /** Stops the gateway and frees the folder, until the next {@link #reconsider}. Any thread may call it. */
    @Override
    public synchronized void close() {
        if (withdraw != null) {
            withdraw.run();
            withdraw = null;
        }
        lock.close();
    }

    private synchronized void decide() {
        retry.cancel();
        Optional<Problem> twice = namesakes.get();
        if (twice.isPresent()) {
            close();
            show.accept(List.of(twice.get()));
            retry = lane.schedule(Lane.Priority.POLL, QUIET_NANOS, () -> {
                stopOlder.run();
                decide();
            });
        } else if (withdraw == null) {
            takeFolder();
        }
    }

    /** A folder that cannot be written stops nothing: light matters more than a record of it. */
    private void takeFolder() {
        try {
            if (!lock.tryTake()) {
                waitFor(problem("another gateway is running on this folder, so this one waits; stop the other, or set"
                        + " backlight.data to a folder of its own"));
                return;
            }
            show.accept(migration.run());
        } catch (IOException e) {
            show.accept(List.of(problem("cannot be locked (" + e + "), so events and levels may not outlast a restart;"
                    + " let this user write there, or set backlight.data to another folder")));
        }
        LOG.info("The data folder is " + lock.folder());
        withdraw = offer.get();
    }

    private void waitFor(Problem obstacle) {
        show.accept(List.of(obstacle));
        retry = lane.schedule(Lane.Priority.POLL, RETRY_NANOS, this::decide);
    }

    private Problem problem(String message) {
        return new Problem(lock.folder().toString(), "", message);
    }
}
