package io.backlight.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArgumentsTest {
    private static Arguments parse(String line) throws LaunchException {
        return Arguments.parse(line.isEmpty() ? List.of() : List.of(line.split(" ")));
    }

    @Test
    void foldersFollowASpaceOrAnEqualsSign() throws LaunchException {
        assertThat(parse("--data=/var/a=b --shell --config /etc/b"))
                .isEqualTo(new Arguments.Run(Path.of("/etc/b"), Path.of("/var/a=b"), true));
    }

    @Test
    void aCheckNeedsNoDataFolder() throws LaunchException {
        assertThat(parse("--check --config c"))
                .isEqualTo(new Arguments.Check(Path.of("c").toAbsolutePath(), Optional.empty()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                             | --config DIR is missing
            --config c                     | --data DIR is missing
            --config --data d              | --config needs a folder after it
            --config c --data              | --data needs a folder after it
            --config c --config d --data e | --config is given twice; give it once
            --confg c                      | '--confg' is not an option
            """)
    void badUsageIsNamed(String line, String message) {
        assertThatThrownBy(() -> parse(line)).hasMessage(message);
    }
}
