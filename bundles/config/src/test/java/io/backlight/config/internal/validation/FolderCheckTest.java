package io.backlight.config.internal.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.config.internal.file.ConfigFolder;
import io.backlight.config.internal.gateway.GatewayValidator;
import io.backlight.config.internal.load.LoaderFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FolderCheckTest {
    private LoaderFixture fixture;

    @BeforeEach
    void makeFolder(@TempDir Path root) throws IOException {
        fixture = new LoaderFixture(root);
        fixture.validators.add(new GatewayValidator());
    }

    private List<String> check() {
        return new FolderCheck(new ConfigFolder(fixture.folder), fixture::rules).call();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a.cfg~", "a.cfg.bak", "a.cfg.dpkg-old", ".#a.cfg", "#a.cfg#", ".a.cfg.swp", "._a.cfg", "ca.pem"
            })
    void passesOverBackupsAndOtherFiles(String name) throws IOException {
        fixture.save("bus-a", "");
        Files.writeString(fixture.folder.resolve(name), "nonsense");
        assertThat(check()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            dispaly-a.cfg | bus = a | nearest known kind is 'display'
            display.cfg | bus = a | call it display-<name>.cfg
            backlight.gateway-a.cfg | id = a | call it backlight.gateway.cfg
            display-a.cfg.txt | bus = a | rename it to end in .cfg
            Display-a.CFG | bus = b | no bus is named 'b'
            BUS-a.cfg | "" | bus-a.cfg names the same thing
            backlight.gateway.cfg | id = Groups | 'groups' and 'replies'
            backlight.gateway.cfg | id = replies | 'groups' and 'replies'
            backlight.gateway.cfg | id = a/b | cannot be a name
            """)
    void namesTheRemedy(String name, String text, String remedy) throws IOException {
        fixture.save("bus-a", "");
        Files.writeString(fixture.folder.resolve(name), text);
        assertThat(check()).singleElement().asString().contains(remedy);
    }

    @Test
    void refusesWhatIsNoSmallPlainFile() throws IOException {
        Files.createDirectory(fixture.folder.resolve("bus-a.cfg"));
        Files.createSymbolicLink(fixture.folder.resolve("bus-b.cfg"), Path.of("nothing"));
        fixture.save("bus-c", "#".repeat(70_000));
        assertThat(check())
                .satisfiesExactly(
                        line -> assertThat(line).contains("not a plain file"),
                        line -> assertThat(line).contains("link to nothing"),
                        line -> assertThat(line).contains("over 64 KiB"));
    }

    @Test
    void theWrongFolderDoesNotPass() throws IOException {
        assertThat(check()).singleElement().asString().contains("holds no .cfg file");
        Files.delete(fixture.folder);
        assertThat(check()).singleElement().asString().contains("does not exist");
    }

    @ParameterizedTest
    @CsvSource({"gw1.example.com, gw1.example.com", "(none), none-", "groups, gateway-groups", "'', gateway", "a/b, a-b"
    })
    void anyHostNameMakesAnId(String host, String id) {
        assertThat(GatewayValidator.idOfHost(host + "\n")).isEqualTo(id);
    }
}
