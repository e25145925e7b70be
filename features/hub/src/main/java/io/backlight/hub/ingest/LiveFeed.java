package io.backlight.hub.ingest;

import io.backlight.fleet.FleetClient;
import io.backlight.fleet.survey.SubscriptionRefusedException;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/** One connection that stays subscribed to live messages, and is made again when it is lost. */
final class LiveFeed {
    private static final Log LOG = Log.of(LiveFeed.class);
    private static final long FIRST_PAUSE_MILLIS = 250;
    private static final long LONGEST_PAUSE_MILLIS = 5000;
    private static final Duration STEADY = Duration.ofSeconds(30);

    /**
     * What to subscribe to, and as whom.
     *
     * @param shareName the shared subscription to join where the broker has them; empty to take everything
     */
    record FeedPlan(String clientId, Duration sessionExpiry, List<String> filters, String shareName) {
        List<String> filtersOn(FleetClient client) {
            // RabbitMQ says that it has none, and yet grants such a filter, which then matches nothing.
            boolean share = !shareName.isEmpty() && client.hasSharedSubscriptions();
            return filters.stream()
                    .map(filter -> share ? "$share/" + shareName + "/" + filter : filter)
                    .toList();
        }
    }

    private final MessageIntake intake;
    private final FeedPlan plan;
    private final boolean leads;
    private final Runnable onSubscribed;
    private final Consumer<List<FleetUpdate>> onCommitted;
    private volatile Optional<String> problem = Optional.of("not yet connected to the broker");
    private long pauseMillis = FIRST_PAUSE_MILLIS;

    LiveFeed(
            MessageIntake intake,
            FeedPlan plan,
            boolean leads,
            Runnable onSubscribed,
            Consumer<List<FleetUpdate>> onCommitted) {
        this.intake = intake;
        this.plan = plan;
        this.leads = leads;
        this.onSubscribed = onSubscribed;
        this.onCommitted = onCommitted;
    }

    /** Why it hears nothing, if so. Thread-safe. */
    Optional<String> problem() {
        return problem;
    }

    /** Connects, listens until the connection ends, and pauses. */
    void listenOnce() throws InterruptedException {
        long startNanos = System.nanoTime();
        try (FleetClient client = intake.open(leads, plan.clientId(), plan.sessionExpiry(), onCommitted)) {
            subscribe(client);
            onSubscribed.run();
            problem = Optional.empty();
            fail(client.awaitEnd());
        } catch (IOException e) {
            fail(String.valueOf(e.getMessage()));
        }
        if (System.nanoTime() - startNanos > STEADY.toNanos()) {
            pauseMillis = FIRST_PAUSE_MILLIS;
        }
        Thread.sleep(ThreadLocalRandom.current().nextLong(pauseMillis / 2, pauseMillis));
        pauseMillis = Math.min(pauseMillis * 2, LONGEST_PAUSE_MILLIS);
    }

    private void subscribe(FleetClient client) throws IOException {
        List<String> filters = plan.filtersOn(client);
        List<Integer> codes = client.subscribe(filters, false);
        for (int i = 0; i < filters.size(); i++) {
            if (codes.get(i) > 1) {
                throw new SubscriptionRefusedException(filters.get(i));
            }
        }
        if (codes.contains(0) && !plan.sessionExpiry().isZero()) {
            LOG.warn("the broker grants only QoS 0, so events that come while this hub is away or busy are lost");
        }
        LOG.info("listening to " + String.join(", ", filters) + " as " + plan.clientId());
    }

    private void fail(String why) {
        if (!problem.equals(Optional.of(why))) {
            LOG.warn(plan.clientId() + ": " + why);
        }
        problem = Optional.of(why);
    }
}
