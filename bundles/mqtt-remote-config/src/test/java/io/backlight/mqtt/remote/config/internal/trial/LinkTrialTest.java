package io.backlight.mqtt.remote.config.internal.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkTrialTest {
    @ParameterizedTest
    @CsvSource({"120, true", "-1, false", "1000000000000, false", "1e999999999, false"})
    void onlyALimitThatCanBeWaitedForIsRead(String seconds, boolean read, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("trial.json"),
                "{\"format\":1,\"bridges\":[],\"before\":{},\"after\":{},\"seconds\":" + seconds + "}");

        assertThat(LinkTrial.read(file).isPresent()).isEqualTo(read);
    }
}
