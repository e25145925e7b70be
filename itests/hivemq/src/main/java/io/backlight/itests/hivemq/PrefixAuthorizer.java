package io.backlight.itests.hivemq;

import com.hivemq.extension.sdk.api.auth.PublishAuthorizer;
import com.hivemq.extension.sdk.api.auth.SubscriptionAuthorizer;
import com.hivemq.extension.sdk.api.auth.parameter.PublishAuthorizerInput;
import com.hivemq.extension.sdk.api.auth.parameter.PublishAuthorizerOutput;
import com.hivemq.extension.sdk.api.auth.parameter.SubscriptionAuthorizerInput;
import com.hivemq.extension.sdk.api.auth.parameter.SubscriptionAuthorizerOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Allows all but what begins like a line of the file, as {@code publish a/b} or {@code subscribe a/+}. It reads the file
 * each time. How a refusal looks on the wire is left to HiveMQ.
 */
record PrefixAuthorizer(Path forbidden) implements PublishAuthorizer, SubscriptionAuthorizer {
    @Override
    public void authorizePublish(PublishAuthorizerInput input, PublishAuthorizerOutput output) {
        if (forbids("publish " + input.getPublishPacket().getTopic())) {
            output.failAuthorization();
        } else {
            output.authorizeSuccessfully();
        }
    }

    @Override
    public void authorizeSubscribe(SubscriptionAuthorizerInput input, SubscriptionAuthorizerOutput output) {
        if (forbids("subscribe " + input.getSubscription().getTopicFilter())) {
            output.failAuthorization();
        } else {
            output.authorizeSuccessfully();
        }
    }

    private boolean forbids(String act) {
        try {
            return Files.exists(forbidden)
                    && Files.readAllLines(forbidden).stream().anyMatch(line -> !line.isEmpty() && act.startsWith(line));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
