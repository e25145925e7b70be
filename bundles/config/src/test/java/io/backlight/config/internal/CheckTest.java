package io.backlight.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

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

class CheckTest {
    private Bench bench;

    @BeforeEach
    void makeFolder(@TempDir Path root) throws IOException {
        bench = new Bench(root);
        bench.validators.add(new GatewayValidator());
    }

    private List<String> check() {
        return new Check(new Folder(bench.folder), bench::rules).call();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a.cfg~", "a.cfg.bak", "a.cfg.dpkg-old", ".#a.cfg", "#a.cfg#", ".a.cfg.swp", "._a.cfg", "ca.pem"
            })
    void passesOverBackupsAndOtherFiles(String name) throws IOException {
        bench.save("bus-a", "");
        Files.writeString(bench.folder.resolve(name), "nonsense");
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
        bench.save("bus-a", "");
        Files.writeString(bench.folder.resolve(name), text);
        assertThat(check()).singleElement().asString().contains(remedy);
    }

    @Test
    void refusesWhatIsNoSmallPlainFile() throws IOException {
        Files.createDirectory(bench.folder.resolve("bus-a.cfg"));
        Files.createSymbolicLink(bench.folder.resolve("bus-b.cfg"), Path.of("nothing"));
        bench.save("bus-c", "#".repeat(70_000));
        assertThat(check())
                .satisfiesExactly(
                        line -> assertThat(line).contains("not a plain file"),
                        line -> assertThat(line).contains("link to nothing"),
                        line -> assertThat(line).contains("over 64 KiB"));
    }

    @Test
    void theWrongFolderDoesNotPass() throws IOException {
        assertThat(check()).singleElement().asString().contains("holds no .cfg file");
        Files.delete(bench.folder);
        assertThat(check()).singleElement().asString().contains("does not exist");
    }

    @ParameterizedTest
    @CsvSource({"gw1.example.com, gw1.example.com", "(none), none-", "groups, gateway-groups", "'', gateway", "a/b, a-b"
    })
    void anyHostNameMakesAnId(String host, String id) {
        assertThat(GatewayValidator.idOfHost(host + "\n")).isEqualTo(id);
    }
}
