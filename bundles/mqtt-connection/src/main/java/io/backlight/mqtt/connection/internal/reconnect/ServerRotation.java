package io.backlight.mqtt.connection.internal.reconnect;

import io.backlight.mqtt.connection.internal.link.ServerState;
import java.time.Duration;
import java.util.List;

/**
 * Says which server to try next, and in how many nanoseconds. The back-off grows with each round through the list, so
 * that dead servers do not delay a live one. Not thread-safe.
 */
final class ServerRotation {
    /** A link that lasted this long shows that its server works. */
    static final Duration STABLE = Duration.ofSeconds(10);

    private final List<ServerState> servers;
    private final Backoff backoff;
    private int index;
    private int triedInRound;

    ServerRotation(List<ServerState> servers, Backoff backoff) {
        this.servers = servers;
        this.backoff = backoff;
    }

    ServerState current() {
        return servers.get(index);
    }

    /** On to the next. */
    long failed() {
        index = (index + 1) % servers.size();
        triedInRound = (triedInRound + 1) % servers.size();
        return triedInRound == 0 ? backoff.nextNanos() : 0;
    }

    /** A server that worked gets the first try, as it holds the session. */
    long lost(Duration lasted) {
        return lasted.compareTo(STABLE) >= 0 ? again() : failed();
    }

    /** The same server, soon. */
    long again() {
        startOver();
        return backoff.nextNanos();
    }

    /** The owner wants the next. */
    long left(Duration lasted) {
        if (lasted.compareTo(STABLE) >= 0) {
            startOver();
        }
        return failed();
    }

    private void startOver() {
        backoff.reset();
        triedInRound = 0;
    }
}
