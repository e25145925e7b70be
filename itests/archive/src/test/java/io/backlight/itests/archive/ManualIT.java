package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.product.GatewayProcess;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The manual and the examples, held against what is shipped. */
class ManualIT {
    private static final Pattern FILE = Pattern.compile("`(backlight[\\w.]+?)(?:-<name>)?\\.cfg`");
    private static final Pattern KEY_ROW = Pattern.compile("\\| `([\\w.]+)` \\|([^|]*)\\|.*");
    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]*)(?:#([^)]+))?\\)");

    @Test
    void theConfigurationPageHasEveryKeyOfTheMetatypeWithItsDefault() throws Exception {
        assertThat(documentedKeys()).isNotEmpty().containsExactlyInAnyOrderElementsOf(declaredKeys());
    }

    @ParameterizedTest
    @ValueSource(strings = {"simulated", "panel", "rack", "automation", "integrations"})
    void anExamplePassesTheCheck(String example) {
        Path home = GatewayProcess.home();
        Child.Result check = Child.run(
                home.resolve("bin/backlight-gateway").toString(),
                "--check",
                "--config",
                home.resolve("config").resolve(example).toString());

        assertThat(check.status()).as(check.output()).isZero();
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(Checkout.root().resolve("README.md")));
        try (var files = Files.newDirectoryStream(Checkout.root().resolve("docs"), "*.md")) {
            files.forEach(pages::add);
        }
        for (Path page : pages) {
            for (MatchResult link :
                    LINK.matcher(Files.readString(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as("%s in %s", link.group(), page).exists();
                if (link.group(2) != null) {
                    assertThat(anchors(target))
                            .as("%s in %s", link.group(), page)
                            .contains(link.group(2));
                }
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }

    /** As {@code <pid> <key>=<default>}. */
    private static List<String> documentedKeys() throws IOException {
        List<String> keys = new ArrayList<>();
        List<String> pids = List.of();
        for (String line : Files.readAllLines(Checkout.root().resolve("docs/configuration.md"))) {
            Matcher row = KEY_ROW.matcher(line);
            if (line.startsWith("#")) {
                pids = FILE.matcher(line).results().map(file -> file.group(1)).toList();
            } else if (row.matches()) {
                pids.forEach(pid -> keys.add(pid + " " + row.group(1) + "="
                        + row.group(2).replace("`", "").strip()));
            }
        }
        return keys;
    }

    private static List<String> declaredKeys() throws Exception {
        List<String> keys = new ArrayList<>();
        for (ShippedBundle bundle : ShippedBundle.all()) {
            for (byte[] xml : bundle.entries("OSGI-INF/metatype/.*\\.xml").values()) {
                Document metatype = DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(new ByteArrayInputStream(xml));
                Element designate =
                        (Element) metatype.getElementsByTagName("Designate").item(0);
                String pid = designate.getAttribute(designate.hasAttribute("factoryPid") ? "factoryPid" : "pid");
                NodeList attributes = metatype.getElementsByTagName("AD");
                for (int i = 0; i < attributes.getLength(); i++) {
                    Element key = (Element) attributes.item(i);
                    boolean optional = key.getAttribute("required").equals("false");
                    keys.add(pid + " " + key.getAttribute("id") + "=" + (optional ? defaultOf(key) : "required"));
                }
            }
        }
        return keys;
    }

    /** A default that a container must not fill in stands only in the description. */
    private static String defaultOf(Element key) {
        Matcher described = Pattern.compile("\\b(\\d\\w*) if left out").matcher(key.getAttribute("description"));
        return key.getAttribute("default").isEmpty() && described.find()
                ? described.group(1)
                : key.getAttribute("default");
    }
}
