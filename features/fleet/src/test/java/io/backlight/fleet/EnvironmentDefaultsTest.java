package io.backlight.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class EnvironmentDefaultsTest {
    private final BrokerOptions options = new BrokerOptions();

    @ParameterizedTest
    @ValueSource(strings = {"pa$$word", "$", "$$$", "${sys:user.name}", "$${user.name}", "a${b", "${x:-y}$"})
    void aVariablesTextStaysAsItIs(String text) {
        parse(Map.of("BACKLIGHT_PROXY", text, "BACKLIGHT_TLS_CA", text), "verb");
        assertThat(options.proxy).isEqualTo(text);
        assertThat(options.tlsCa).isEqualTo(text);
    }

    @Test
    void aFlagOnEitherSideOfTheVerbGoesBeforeAVariableAndThatBeforeTheDefault() {
        parse(
                Map.of("BACKLIGHT_ROOT", "a", "BACKLIGHT_USERNAME", "a", "BACKLIGHT_TIMEOUT", "3"),
                "--root=b",
                "verb",
                "--username=c");
        assertThat(options.root).isEqualTo("b");
        assertThat(options.username).isEqualTo("c");
        assertThat(options.timeoutSeconds).isEqualTo(3);
        assertThat(options.url).isEqualTo("tcp://localhost:1883");
    }

    private void parse(Map<String, String> environment, String... arguments) {
        new CommandLine(options)
                .addSubcommand("verb", CommandSpec.create())
                .setDefaultValueProvider(new EnvironmentDefaults(environment))
                .parseArgs(arguments);
    }
}
