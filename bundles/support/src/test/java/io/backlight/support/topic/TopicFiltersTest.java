package io.backlight.support.topic;

import org.junit.jupiter.params.provider.CsvSource;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import static org.assertj.core.api.Assertions.assertThat;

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
