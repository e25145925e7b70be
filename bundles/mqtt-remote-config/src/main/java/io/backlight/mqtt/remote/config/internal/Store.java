package io.backlight.mqtt.remote.config.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Configurations;
import io.backlight.api.config.Problem;
import io.backlight.mqtt.remote.config.internal.Refusal.Code;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

/** {@link Configurations} for a thread that can wait. */
record Store(Configurations configurations) {
    Map<ConfigId, ConfigEntry> inForce() {
        return configurations.inForce();
    }

    void check(Change change) throws Refusal {
        await(configurations.check(change.after().values(), change.deleted()));
    }

    void apply(Change change) throws Refusal {
        await(configurations.change(change.after().values(), change.deleted()));
    }

    static Refusal cannotStore(Throwable cause) {
        return new Refusal(
                Code.UNAVAILABLE,
                "the change cannot be stored (" + cause + "); check the gateway's disk, then try again");
    }

    private static void await(CompletionStage<List<Problem>> outcome) throws Refusal {
        try {
            Refusal.ifAny(Code.INVALID_CONFIG, outcome.toCompletableFuture().join());
        } catch (CompletionException e) {
            throw cannotStore(Objects.requireNonNullElse(e.getCause(), e));
        }
    }
}
