package io.backlight.mqtt.remote.config.internal.change;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Configurations;
import io.backlight.api.config.Problem;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException.Code;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

/** {@link Configurations} for a thread that can wait. */
public record BlockingConfigurations(Configurations configurations) {
    public Map<ConfigId, ConfigEntry> inForce() {
        return configurations.inForce();
    }

    public void check(ConfigChange change) throws RemoteConfigException {
        await(configurations.check(change.after().values(), change.deleted()));
    }

    public void apply(ConfigChange change) throws RemoteConfigException {
        await(configurations.change(change.after().values(), change.deleted()));
    }

    /** Goes back to what ran before, without asking whether that would be accepted anew. */
    public void restore(ConfigChange change) throws RemoteConfigException {
        await(configurations.restore(change.after().values(), change.deleted()));
    }

    public static RemoteConfigException cannotStore(Throwable cause) {
        return new RemoteConfigException(
                Code.UNAVAILABLE,
                "the change cannot be stored (" + cause + "); check the gateway's disk, then try again");
    }

    private static void await(CompletionStage<List<Problem>> outcome) throws RemoteConfigException {
        try {
            RemoteConfigException.ifAny(
                    Code.INVALID_CONFIG, outcome.toCompletableFuture().join());
        } catch (CompletionException e) {
            throw cannotStore(Objects.requireNonNullElse(e.getCause(), e));
        }
    }
}
