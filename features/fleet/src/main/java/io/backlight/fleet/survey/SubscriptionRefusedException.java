package io.backlight.fleet.survey;

import java.io.IOException;

/** The broker can be reached, but will not show this user the fleet. */
public final class SubscriptionRefusedException extends IOException {
    public SubscriptionRefusedException(String filter) {
        super("the broker refused the subscription to " + filter + "; check this user's rights");
    }
}
