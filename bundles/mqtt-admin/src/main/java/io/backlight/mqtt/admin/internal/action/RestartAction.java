package io.backlight.mqtt.admin.internal.action;

import io.backlight.mqtt.admin.internal.protocol.AdminAnswer;
import io.backlight.mqtt.admin.internal.protocol.AdminException;
import io.backlight.mqtt.admin.internal.protocol.AdminException.Code;
import io.backlight.mqtt.admin.internal.protocol.AdminReply;
import io.backlight.mqtt.admin.internal.protocol.AdminRequest;
import io.backlight.support.file.StateFile;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Has the launcher restart the gateway: at most once for a request, and once a minute. Thread-safe. */
public final class RestartAction implements AdminAction {
    private static final Log LOG = Log.of(RestartAction.class);
    private static final Duration GAP = Duration.ofSeconds(60);
    private static final long REPLY_WAIT_SECONDS = 5;
    private static final int IDS_KEPT = 32;

    private final Supplier<Optional<Callable<Runnable>>> launcher;
    private final StateFile file;
    private final InstantSource clock;

    private record Past(Instant latest, List<String> ids) {}

    /** The launcher's call fails with the reason why there can be no restart, or gives what begins it. */
    public RestartAction(Supplier<Optional<Callable<Runnable>>> launcher, Path dataFolder, InstantSource clock) {
        this.launcher = launcher;
        file = new StateFile(dataFolder.resolve("restarts.json"), 1);
        this.clock = clock;
    }

    @Override
    public synchronized void serve(AdminRequest request, AdminReply reply) throws AdminException {
        request.allow();
        if (reply.request().payload().length == 0) {
            throw new AdminException(
                    Code.INVALID_COMMAND, "an empty message only clears a retained one; send {} to restart");
        }
        Callable<Runnable> preparation = launcher.get()
                .orElseThrow(
                        () -> new AdminException(
                                Code.UNSUPPORTED,
                                "this gateway runs in a container such as Karaf or Kura, whose process is not its own to end; restart it in the container's own way"));
        if (reply.request().redelivered()) {
            throw new AdminException(
                    Code.DUPLICATE,
                    "the broker has sent this request before, so it may have been carried out; send a new one if need be");
        }
        Past past = file.read(RestartAction::decode).orElse(new Past(Instant.MIN, List.of()));
        Optional<String> id = Optional.ofNullable(request.id()).map(Object::toString);
        if (id.filter(past.ids()::contains).isPresent()) {
            throw new AdminException(
                    Code.DUPLICATE, "the request with this id has been carried out; give a new one another id");
        }
        Instant now = clock.instant();
        if (!now.isBefore(past.latest()) && now.isBefore(past.latest().plus(GAP))) {
            throw new AdminException(
                    Code.BUSY, "the last restart was asked for under " + GAP.toSeconds() + " s ago; try again later");
        }
        Runnable restart = prepare(preparation);
        remember(
                now,
                Stream.concat(id.stream(), past.ids().stream()).limit(IDS_KEPT).toList());
        LOG.info("Restarting, as asked through the bridge " + reply.bridge().name());
        var unused = reply.send(AdminAnswer.EMPTY)
                .thenApply(delivery -> true)
                .toCompletableFuture()
                .completeOnTimeout(false, REPLY_WAIT_SECONDS, TimeUnit.SECONDS)
                .whenComplete((answered, failure) -> restart.run());
    }

    private static Runnable prepare(Callable<Runnable> preparation) throws AdminException {
        try {
            return preparation.call();
        } catch (Exception e) {
            throw new AdminException(Code.UNAVAILABLE, "the gateway cannot restart itself: " + e.getMessage());
        }
    }

    /** A disk that takes nothing may be the very reason for the restart. */
    private void remember(Instant now, List<String> ids) {
        try {
            file.write(Map.of("latest", now, "ids", ids));
        } catch (IOException e) {
            LOG.warn("Cannot note the restart in " + file.path() + ", so the same request could cause another: " + e);
        }
    }

    private static Past decode(Map<String, Object> members) {
        return new Past(
                Instant.parse(String.valueOf(members.get("latest"))),
                ((List<?>) members.getOrDefault("ids", List.of()))
                        .stream().map(String::valueOf).toList());
    }
}
