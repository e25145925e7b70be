package io.backlight.monitor.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.monitor.internal.fault.StoredFaults;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultNotesTest {
    private static final String NOTE = """
            {"format":1,"active":["channel-failed:%s"],"tries":{},"onSeconds":5,"starts":2,"busErrors":0,
             "faults":{},"channelFailures":{}}""";

    @ParameterizedTest
    @ValueSource(strings = {"-1", "31"})
    void aChannelThatNoChipHasStartsTheDisplayAfresh(String channel) {
        assertThat(FaultNotes.read("a", Map.of("monitor/a", NOTE.formatted(channel))))
                .isEqualTo(StoredFaults.BLANK);
    }

    @Test
    void anEndlessEnergyIsDroppedAndTheFaultsAreKept() {
        String usage = "{\"format\":1,\"unconfirmedReads\":0,\"energyWh\":1e999}";

        StoredFaults stored = FaultNotes.read("a", Map.of("monitor/a", NOTE.formatted(3), "monitor-usage/a", usage));

        assertThat(stored.counters().energyWh()).isNull();
        assertThat(stored.faults()).containsExactly(Fault.ofChannel(3));
    }
}
