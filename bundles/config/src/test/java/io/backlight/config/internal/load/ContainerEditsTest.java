package io.backlight.config.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigId;
import io.backlight.api.config.ConfigValidator;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContainerEditsTest {
    private static final Map<String, String> EDIT = Map.of("bus", "a", "poll.ms", "50");

    private LoaderFixture gateway;

    @BeforeEach
    void start(@TempDir Path root) throws IOException {
        gateway = new LoaderFixture(root);
        gateway.save("bus-a", "\n");
        gateway.save("display-one", "bus = a\n");
        gateway.boot();
        gateway.settle();
    }

    @Test
    void anEditOutlastsARestartUntilItsFileIsEdited() throws IOException {
        gateway.editInContainer("display-one", EDIT);
        gateway.settle();
        gateway.boot();
        gateway.settle();
        assertThat(gateway.applied("display-one")).isEqualTo(EDIT);
        assertThat(gateway.loader.overridden()).containsExactly(ConfigId.parse("display-one"));

        gateway.save("display-one", "bus = a\npoll.ms = 70\n");
        gateway.settle();
        assertThat(gateway.applied("display-one")).containsEntry("poll.ms", "70");
    }

    @Test
    void aBadEditIsUndone() {
        gateway.editInContainer("display-one", Map.of("bus", "a", "poll.ms", "1"));
        gateway.settle();

        assertThat(gateway.applied("display-one")).isEqualTo(Map.of("bus", "a"));
        assertThat(gateway.loader.overridden()).isEmpty();
    }

    @Test
    void anEditWaitsForAValidatorThatIsStillStarting() {
        List<ConfigValidator> all = List.copyOf(gateway.validators);
        gateway.validators.clear();
        gateway.loader.bundlesChanged();
        gateway.editInContainer("display-one", EDIT);
        gateway.lane.advance(Duration.ofMillis(100));
        gateway.validators.addAll(all);
        gateway.settle();

        assertThat(gateway.loader.inForce().get(ConfigId.parse("display-one")).values())
                .isEqualTo(EDIT);
    }
}
