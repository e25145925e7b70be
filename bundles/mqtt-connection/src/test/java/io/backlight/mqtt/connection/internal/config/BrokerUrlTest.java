package io.backlight.mqtt.connection.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BrokerUrlTest {
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aLongRunOfBlanksIsReadOnce() {
        String blanks = " ".repeat(500_000);

        assertThat(BrokerUrl.parseList("tcp://a" + blanks + ", tcp://b")).hasSize(2);
        assertThatThrownBy(() -> BrokerUrl.parseList("tcp://a" + blanks + "b")).hasMessageContaining("it must be like");
    }
}
