package io.backlight.cli.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.update.GatewayOutcome.Verdict;
import io.backlight.fleet.JsonValue;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RolloutTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,10%,100% | 2500 | [1, 250, 2249]
            1,10%,100% | 1    | [1]
            1, 25%     | 10   | [1, 3, 3, 3]
            100%       | 0    | []
            """)
    void everyGatewayIsInOneWave(String sizes, int count, String expected) throws Exception {
        List<String> gateways =
                IntStream.range(0, count).mapToObj(i -> "gw" + i).toList();
        List<List<String>> waves = new WavePlan(sizes).split(gateways);
        assertThat(waves.stream().map(List::size).toList().toString()).isEqualTo(expected);
        assertThat(waves.stream().flatMap(List::stream)).containsExactlyElementsOf(gateways);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0", "0%", "101%", "1,", "-1", "1.5", "ten"})
    void aBadSizeIsNamed(String sizes) {
        assertThatThrownBy(() -> new WavePlan(sizes)).hasMessageContaining("1,10%,100%");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UNDONE    | 1 | [INSTALLED, UNDONE, SKIPPED, SKIPPED]
            REFUSED   | 1 | [INSTALLED, REFUSED, INSTALLED, SKIPPED]
            NO_ANSWER | 3 | [INSTALLED, NO_ANSWER, INSTALLED, SKIPPED]
            """)
    void noWaveFollowsAFailure(Verdict failure, int exitStatus, String expected) throws Exception {
        List<List<GatewayOutcome>> waves = new Rollout(
                        gateway -> outcome(gateway, gateway.equals("b") ? failure : Verdict.INSTALLED),
                        gateway -> outcome(gateway, Verdict.SKIPPED),
                        1,
                        line -> {})
                .run(List.of(List.of("a"), List.of("b", "c"), List.of("d")));
        assertThat(waves.stream()
                        .flatMap(List::stream)
                        .map(GatewayOutcome::verdict)
                        .toList()
                        .toString())
                .isEqualTo(expected);
        assertThatThrownBy(new RolloutReport(waves, List.of())::requireSuccess)
                .hasMessageContaining("stopped at wave 2 of 3: b failed")
                .isInstanceOfSatisfying(
                        VerbFailure.class, e -> assertThat(e.status()).isEqualTo(exitStatus));
    }

    @Test
    void aFleetWithAGatewayOfflineIsNotCalledDone() {
        assertThatThrownBy(
                        new RolloutReport(List.of(List.of(outcome("a", Verdict.INSTALLED))), List.of("b"))
                                ::requireSuccess)
                .hasMessageContaining("offline: 1, such as b");
    }

    private static GatewayOutcome outcome(String gateway, Verdict verdict) {
        return new GatewayOutcome(gateway, verdict, "", JsonValue.MISSING);
    }
}
