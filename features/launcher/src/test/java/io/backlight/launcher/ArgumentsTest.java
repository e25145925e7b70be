package io.backlight.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.launcher.folder.LaunchException;
import java.nio.file.Path;
import java.time.LocalDate;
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

    @Test
    void aPlanIsForOneDay() throws LaunchException {
        assertThat(parse("--plan 2027-6-21 --config /c"))
                .isEqualTo(new Arguments.Plan(
                        new Arguments.Check(Path.of("/c"), Optional.empty()), LocalDate.of(2027, 6, 21)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                             | --config DIR is missing
            --config c                     | --data DIR is missing
            --config --data d              | --config needs a folder after it
            --config c --data              | --data needs a folder after it
            --config c --config d --data e | --config is given twice; give it once
            --plan 2027-02-29 --config c   | --plan needs a day of the calendar, such as 2027-06-21, not '2027-02-29'
            --config c --plan              | --plan needs a day of the calendar, such as 2027-06-21, not ''
            --confg c                      | '--confg' is not an option
            """)
    void badUsageIsNamed(String line, String message) {
        assertThatThrownBy(() -> parse(line)).hasMessage(message);
    }
}
