package io.backlight.support.topic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicFiltersTest {
    @ParameterizedTest
    @CsvSource({
        "a/gw.plant.example/+/set, a/gw/plant/example/x/set, a/gw.plant.example/x/set",
        "spBv1.0/+/DCMD/g.w/#, spBv1/0/plant/DCMD/g/w/x/y, spBv1.0/plant/DCMD/g.w/x/y",
        "a.b/#, a/b, a.b",
        "a.b/+, a.b/c,",
        "a.b/+, a/b/c/d,",
        "a/+, a/b,"
    })
    void putsBackOnlyTheDotsOfAFilterThatFits(String filter, String delivered, String restored) {
        assertThat(TopicFilters.withDotsOf(filter, delivered)).isEqualTo(Optional.ofNullable(restored));
    }
}
