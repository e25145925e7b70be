package io.backlight.hub.ingest;

import io.backlight.fleet.FleetClient;
import io.backlight.hub.ingest.LiveFeed.FeedPlan;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Empties the session of a hub that is gone. A broker goes on giving such a session its share of the messages, where
 * they would lie unseen until it expires. Should that hub return meanwhile, the broker hands the session back to it.
 */
final class SessionCollector {
    private static final Log LOG = Log.of(SessionCollector.class);
    private static final Duration QUIET = Duration.ofSeconds(1);

    /** While the fleet keeps talking, a subscribed session is never quiet. */
    private static final int MAX_ROUNDS_SUBSCRIBED = 10;

    private final MessageIntake intake;
    private final BatchWriter writer;

    SessionCollector(MessageIntake intake, BatchWriter writer) {
        this.intake = intake;
        this.writer = writer;
    }

    void collect(FeedPlan absent) throws IOException, InterruptedException {
        LOG.info("the hub " + absent.clientId() + " is gone; collecting what the broker holds for it");
        AtomicBoolean anyCame = new AtomicBoolean();
        try (FleetClient client =
                intake.open(false, absent.clientId(), absent.sessionExpiry(), updates -> anyCame.set(true))) {
            // A broker may drop what it holds for a subscription that ends, so that is taken first.
            drain(anyCame, MAX_ROUNDS_SUBSCRIBED);
            client.unsubscribe(absent.filtersOn(client));
            drain(anyCame, Integer.MAX_VALUE);
            client.requireConnected();
        }
        LOG.info("the session of " + absent.clientId() + " is empty, and gets no more messages");
    }

    /** Until a round brings nothing though all before it was acknowledged. */
    private void drain(AtomicBoolean anyCame, int maxRounds) throws InterruptedException {
        int round = 0;
        do {
            Thread.sleep(QUIET.toMillis());
            writer.flush();
        } while (anyCame.getAndSet(false) && ++round < maxRounds);
    }
}
