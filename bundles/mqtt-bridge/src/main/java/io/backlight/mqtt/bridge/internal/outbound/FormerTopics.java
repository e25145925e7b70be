package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Removes what the broker retains under an id or root that this gateway had before, Home Assistant's devices included.
 *
 * <p>On a cloned disk the earlier id is another gateway's. So the old {@code status} is read first, and nothing is
 * removed while it is {@code online}. A gateway that is offline loses nothing for good, since it publishes all its topics
 * when it connects. For use on the lane only, but for {@link #received}.
 */
public final class FormerTopics {
    /** For the retained status to come. */
    static final Duration LOOK = Duration.ofSeconds(2);

    /** After a power cut, the broker says {@code online} of this very gateway until its keep-alive has run out. */
    static final Duration WILL_DELAY = Duration.ofMinutes(5);

    private static final Log LOG = Log.of(FormerTopics.class);

    /** A broker may end the link over a forbidden topic, and would on every next one. */
    private static final int MAX_ATTEMPTS = 3;

    /** A refusal may be a quota's, which passes. The pause doubles, and after about 20 minutes it is taken to last. */
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(10);

    private static final int MAX_REFUSALS = 8;

    private final RetainedTopicStore topicStore;
    private final ConnectionHandle link;
    private final Lane lane;
    private final Consumer<String> onRemoved;
    private final Set<String> statusTopics;
    private final Queue<String> pending;
    private final Map<String, Integer> refusals = new HashMap<>();
    private final Set<String> removed = new HashSet<>();
    private boolean up;
    private boolean online;
    private int attempts;
    private int epoch;

    /** {@code onRemoved} hears of each topic: after a change of the root alone, a discovery topic is still in use. */
    public FormerTopics(RetainedTopicStore topicStore, ConnectionHandle link, Lane lane, Consumer<String> onRemoved) {
        this.topicStore = topicStore;
        this.link = link;
        this.lane = lane;
        this.onRemoved = onRemoved;
        pending = new ArrayDeque<>(topicStore.formerGatewayTopics());
        statusTopics = pending.stream().map(FormerTopics::statusOf).collect(Collectors.toUnmodifiableSet());
    }

    /** Takes one earlier name at a time, as a broker may allow few subscriptions. */
    public void connected() {
        epoch++;
        up = true;
        online = false;
        String former = pending.peek();
        if (former != null) {
            whenDone(link.subscribe(List.of(statusOf(former))), granted -> {
                if (granted) {
                    after(LOOK, () -> decide(former, false));
                } else {
                    after(LOOK, () -> postpone(former, "the broker does not let it be read"));
                }
            });
        }
    }

    public void lost() {
        up = false;
        epoch++;
    }

    /** Whether the message was for this. Thread-safe. */
    public boolean received(Received message) {
        if (!statusTopics.contains(message.topic())) {
            return false;
        }
        boolean says = Arrays.equals(message.payload(), JsonPayloads.presence(true));
        lane.execute(Lane.Priority.COMMAND, () -> {
            String former = pending.peek();
            if (former != null && statusOf(former).equals(message.topic())) {
                online = says;
            }
        });
        return true;
    }

    private void decide(String former, boolean waited) {
        if (online && !waited) {
            after(WILL_DELAY, () -> decide(former, true));
        } else if (online) {
            LOG.info("Another gateway is online as " + former
                    + ", which this data folder was used for; its topics stay");
            done(former);
        } else if (++attempts > MAX_ATTEMPTS) {
            leave(former, "the link ends each time they are removed");
        } else {
            List<String> topics = new ArrayList<>(topicStore.formerTopics(former));
            topics.addAll(List.of(former + "/info", statusOf(former)));
            topics.removeAll(removed);
            remove(former, topics.iterator(), 0);
        }
    }

    private void remove(String former, Iterator<String> topics, int refused) {
        if (topics.hasNext()) {
            String topic = topics.next();
            whenDone(link.publish(Message.retained(topic, new byte[0])), delivery -> {
                onRemoved.accept(topic);
                if (delivery == Delivery.ACCEPTED) {
                    removed.add(topic);
                }
                if (delivery == Delivery.LOST) {
                    after(LOOK, () -> decide(former, false));
                } else {
                    remove(former, topics, refused + (delivery == Delivery.ACCEPTED ? 0 : 1));
                }
            });
        } else if (refused > 0) {
            postpone(former, "the broker refused to remove " + refused + " of them");
        } else {
            LOG.info("Removed the retained topics of " + former + ", this gateway's earlier name");
            done(former);
        }
    }

    private void postpone(String former, String why) {
        int count = refusals.merge(former, 1, Integer::sum);
        if (count == MAX_REFUSALS) {
            leave(former, why);
            return;
        }
        if (count == 1) {
            LOG.warn("Retained topics of " + former + ", this gateway's earlier name, are left for now: " + why);
        }
        lane.schedule(Lane.Priority.COMMAND, FIRST_PAUSE.toNanos() << (count - 1), () -> {
            pending.add(former);
            if (up && pending.size() == 1) {
                connected();
            }
        });
        next(former);
    }

    /** The topic store keeps them, so the next start tries again. */
    private void leave(String former, String why) {
        LOG.warn("Retained topics of " + former + ", this gateway's earlier name, are left: " + why
                + "; allow them for one start, or remove them with mosquitto_sub --remove-retained");
        next(former);
    }

    private void done(String former) {
        topicStore.forgetFormer(former);
        topicStore.save();
        next(former);
    }

    private void next(String former) {
        link.unsubscribe(List.of(statusOf(former)));
        pending.remove(former);
        attempts = 0;
        connected();
    }

    private <T> void whenDone(CompletionStage<T> step, Consumer<T> then) {
        int mine = epoch;
        step.thenAccept(result -> lane.execute(Lane.Priority.COMMAND, () -> {
            if (epoch == mine) {
                then.accept(result);
            }
        }));
    }

    private void after(Duration delay, Runnable then) {
        int mine = epoch;
        lane.schedule(Lane.Priority.COMMAND, delay.toNanos(), () -> {
            if (epoch == mine) {
                then.run();
            }
        });
    }

    private static String statusOf(String gatewayTopic) {
        return gatewayTopic + "/status";
    }
}
