package io.backlight.mqtt.remote.config.internal.trial;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.mqtt.remote.config.internal.change.BlockingConfigurations;
import io.backlight.mqtt.remote.config.internal.change.ConfigChange;
import io.backlight.mqtt.remote.config.internal.protocol.ConfigReplies;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException.Code;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Undoes a change on {@link LinkTrial} unless a bridge that takes remote configuration reaches its broker in time.
 * The proof is that the broker accepts the
 * notice that the change is kept, so a broker that lets the gateway in but denies it its topics is no proof. The trial
 * is stored, and begins again after a restart. Called on the lane.
 */
public final class TrialSupervisor {
    private static final Log LOG = Log.of(TrialSupervisor.class);

    /** The parts of a change reach a bridge one by one, so a link that is up for only a moment proves nothing. */
    private static final long STEADY_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** How long the broker has for its answer, where that is asked only when the time is up. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Lane lane;
    private final BlockingConfigurations store;
    private final Path file;
    private final Supplier<Duration> limit;
    private final Set<Bridge> connected = new HashSet<>();
    private final Set<Bridge> fromBefore = new HashSet<>();
    private @Nullable LinkTrial trial;
    private @Nullable LinkTrial undone;
    private boolean undoing;
    private Lane.Timer deadline = () -> {};

    public TrialSupervisor(Lane lane, BlockingConfigurations store, Path file, Supplier<Duration> limit) {
        this.lane = lane;
        this.store = store;
        this.file = file;
        this.limit = limit;
    }

    /** Takes up a stored trial, unless the gateway stopped before its change was made. */
    public void resume() {
        LinkTrial.read(file).ifPresent(stored -> {
            if (stored.change().undoing(store.inForce()).ids().isEmpty()) {
                end();
            } else {
                watch(stored);
            }
        });
    }

    public boolean isWatching() {
        return trial != null;
    }

    /** The time that a new trial gets. */
    public Duration limit() {
        return limit.get();
    }

    /** Comes before the change is applied. */
    public void begin(LinkTrial next) throws IOException {
        next.write(file);
        fromBefore.addAll(connected);
        watch(next);
    }

    public void end() {
        trial = null;
        undoing = false;
        fromBefore.clear();
        deadline.cancel();
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.warn("Cannot delete " + file + ", so the next start tries that change again: " + e);
        }
    }

    public void connected(Bridge bridge) {
        connected.add(bridge);
        announceUndone(bridge);
        LinkTrial current = trial;
        if (current != null && !fromBefore.contains(bridge)) {
            lane.schedule(Priority.COMMAND, STEADY_NANOS, () -> prove(current, bridge));
        }
    }

    public void lost(Bridge bridge) {
        connected.remove(bridge);
    }

    private void watch(LinkTrial next) {
        trial = next;
        undone = null;
        deadline = lane.schedule(Priority.COMMAND, next.limit().toNanos(), () -> timeIsUp(next));
    }

    /** A bridge from before the change may still be up, if the change meant nothing new to it. */
    private void timeIsUp(LinkTrial current) {
        connected.forEach(bridge -> prove(current, bridge));
        deadline = lane.schedule(
                Priority.COMMAND,
                connected.isEmpty() ? 0 : GRACE_NANOS,
                () -> undo(current, current.change().undoing(store.inForce())));
    }

    private void prove(LinkTrial current, Bridge bridge) {
        if (current.equals(trial)
                && !undoing
                && bridge.remoteConfig()
                && connected.contains(bridge)
                && current.bridges().contains(bridge.name())) {
            ConfigReplies.announce(bridge, current.id(), Map.of("kept", true))
                    .thenAccept(delivery -> lane.execute(Priority.COMMAND, () -> {
                        if (delivery == Delivery.ACCEPTED && current.equals(trial) && !undoing) {
                            LOG.info("The broker is reached, so the remote change is kept: "
                                    + current.change().summary());
                            end();
                        }
                    }));
        }
    }

    /** From here on no link is proof: one that comes up is the old one. */
    private void undo(LinkTrial current, ConfigChange back) {
        // After a retry, the old link is up already, and no new one will come to carry the notice.
        boolean late = undoing;
        undoing = true;
        try {
            store.restore(back);
            LOG.warn("The gateway could not be configured through its broker in time, so the remote change is undone: "
                    + current.change().summary());
            undone = current;
            end();
            if (late) {
                connected.stream().findAny().ifPresent(this::announceUndone);
            }
        } catch (RemoteConfigException e) {
            LOG.warn("Cannot finish undoing the remote change yet: " + e.getMessage());
            deadline = lane.schedule(Priority.COMMAND, RETRY_NANOS, () -> {
                ConfigChange rest = current.change().undoing(store.inForce());
                undo(current, rest.without(id -> e.concerns(id.fileName())));
            });
        }
    }

    private void announceUndone(Bridge bridge) {
        LinkTrial last = undone;
        if (last != null) {
            RemoteConfigException notice = new RemoteConfigException(
                    Code.UNDONE, "the change cut the gateway off from its broker or from these topics, and was undone");
            undone = null;
            ConfigReplies.announce(bridge, last.id(), notice.toJson());
        }
    }
}
