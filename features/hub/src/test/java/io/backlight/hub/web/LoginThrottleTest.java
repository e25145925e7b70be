package io.backlight.hub.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LoginThrottleTest {
    private long nanos;
    private final LoginThrottle throttle = new LoginThrottle(() -> nanos);

    @Test
    void anAddressThatTriesManyNamesIsBarredAsAWholeForTheRestOfTheMinute() {
        for (int name = 0; name < 100; name++) {
            assertThat(throttle.isBarred("proxy", "ann")).isFalse();
            throttle.failed("proxy", "user" + name);
        }
        assertThat(throttle.isBarred("proxy", "ann")).isTrue();
        assertThat(throttle.isBarred("elsewhere", "ann")).isFalse();
        nanos += LoginThrottle.WINDOW.toNanos();
        assertThat(throttle.isBarred("proxy", "ann")).isFalse();
    }
}
