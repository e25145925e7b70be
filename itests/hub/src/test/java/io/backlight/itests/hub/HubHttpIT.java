package io.backlight.itests.hub;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the packaged hub answers, and to whom. */
class HubHttpIT {
    private static final String PROMTOOL =
            System.getProperty("user.home") + "/.cache/backlight/prometheus/usr/bin/promtool";
    private static final Path MONITORING = Checkout.root().resolve("config/monitoring");

    @AutoClose
    private static final Mosquitto BROKER = Mosquitto.started();

    @AutoClose
    private static final HubProcess HUB = new HubProcess(BROKER.url());

    @BeforeAll
    static void start() {
        try (SyntheticFleet fleet = new SyntheticFleet(BROKER.port()).announce(300);
                TestClient watcher = TestClient.connect(BROKER.url(), "backlight/#")) {
            HUB.start().await("/api/summary", "{'complete':true}");
            for (int index = 0; index < 2500; index++) {
                fleet.sendEvent(300, index);
            }
            String odd = SyntheticFleet.state(5, true, Instant.now()).replace("channel-failed", "a\\\"} 1\\nup 0");
            fleet.retain("gw00000/display/gate/state", odd)
                    .retain("gw00001/status", "offline")
                    .send("gw00000/events", SyntheticFleet.event("gw00000", "=1+1", 1))
                    .flush();
            HUB.await("/api/events?limit=1", "{'items':[{'journal':'=1+1'}]}");
            HUB.await("/api/summary", "{'faulty':13,'gatewaysByStatus':{'offline':1}}");
            watcher.await("backlight/+/events", "{'journal':'=1+1'}");
            assertThat(watcher.received(0, "backlight/#"))
                    .as("the hub sends nothing")
                    .allMatch(message -> message.topic().matches(".*/(status|info|availability|state|events)"));
        }
    }

    @Test
    void servesThePageAndTakesEmptyParametersAsLeftOut() {
        assertThat(HUB.text("/")).contains("<title>Backlight fleet</title>");
        assertThat(HUB.request("/")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .contains("frame-ancestors 'none'");
        assertThat(HUB.get("/api/displays?q=&faulty=true&limit=&after=").path("items"))
                .hasSize(13);
        assertThat(HUB.get("/api/events?gateway=&display=&type=&since=&limit=&after=")
                        .path("items"))
                .hasSize(100);
        assertThat(HUB.get("/api/events?limit=99999999999999999999").path("items"))
                .hasSize(1000);
        assertMatches(
                HUB.get("/api/displays/gw00024/lobby/history?since="), "{'items':[{'brightness':60}],'next':null}");
    }

    @Test
    void listsArePagedAndFilteredAndRequestsHaveTheirLimits() {
        assertThat(HUB.all("/api/gateways?limit=70")).hasSize(300).doesNotHaveDuplicates();
        assertMatches(HUB.get("/api/gateways?status=offline"), "{'items':[{'gateway':'gw00001'}]}");
        assertThat(HUB.all("/api/displays?faulty=false&limit=1000")).hasSize(1200 - 13);
        assertThat(HUB.all("/api/gateways?changedSince=9999-01-01")).isEmpty();
        assertThat(HUB.all("/api/displays?changedSince=9999-01-01")).isEmpty();

        assertThat(HUB.all("/api/displays?q=1+2+3+4+5+6+7+" + "8".repeat(1010))).isEmpty();
        assertThat(HUB.request("/api/displays?q=" + "x".repeat(1025)).body()).contains("at most 1024 characters");
        assertThat(HUB.request("/healthz", "Padding", "x".repeat(7000)).statusCode())
                .isEqualTo(200);
        assertThat(HUB.request("/healthz", "Padding", "x".repeat(8200)).statusCode())
                .isEqualTo(431);
    }

    @Test
    void theCsvFileHasAllEventsAndNoFormula() {
        var file = HUB.request("/api/events?format=csv");
        assertThat(file.headers().firstValue("Content-Disposition").orElseThrow())
                .startsWith("attachment");
        assertThat(file.body().lines()).hasSize(2502).element(1).asString().endsWith(",\"'=1+1\",1,");
        assertThat(HUB.text("/api/events?format=csv&gateway=gw00299").lines()).hasSize(9);
    }

    @ParameterizedTest
    @CsvSource({
        "/api/events?limit=0, 400, limit is",
        "/api/events?since=yesterday, 400, it must be like 2026",
        "/api/events?gatway=gw1, 400, this route takes gateway",
        "/api/summary?gateway=gw1, 400, this route takes none",
        "/api/versions?limit=1, 400, this route takes none",
        "/api/events?format=csv&limit=0, 400, limit is",
        "/api/events?format=csv&after=x, 400, of an earlier answer",
        "/api/displays?q=1+2+3+4+5+6+7+8+9, 400, give at most 8",
        "/api/gateways?status=up, 400, online or offline",
        "/api/gateways?changedSince=soon, 400, changedSince is",
        "/api/events?type=%00, 400, NUL",
        "/api/displays?after=x, 400, of an earlier answer",
        "/api/displays?faulty=yes, 400, true or false",
        "/api/displays/gw00000/none/history, 404, knows no display",
        "/lib/jvm.options, 404, not found"
    })
    void aBadRequestIsToldWhatWouldBeRight(String path, int status, String words) {
        var answer = HUB.request(path);
        assertThat(answer.statusCode()).isEqualTo(status);
        assertThat(Jsons.strict(answer.body()).path("error").asText()).contains(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /api/summary  | localhost:1           |                                                                  | 200
            GET /api/summary  | rebound.example       |                                                                  | 403
            GET /api/summary  | 127.0.0.1.example     |                                                                  | 403
            GET /api/summary  | localhost:1           | Origin: http://localhost:2                                       | 403
            GET /api/summary  | localhost:1           | Origin: http://localhost:1                                       | 200
            GET /site.js      | localhost:1           | Sec-Fetch-Site: same-site                                        | 403
            GET /api/events   | localhost:1           | Sec-Fetch-Site: cross-site;Sec-Fetch-Mode: navigate;Sec-Fetch-Dest: document | 403
            GET /             | localhost:1           | Sec-Fetch-Site: cross-site;Sec-Fetch-Mode: navigate;Sec-Fetch-Dest: document | 200
            GET /             | localhost:1           | Sec-Fetch-Site: cross-site;Sec-Fetch-Mode: navigate;Sec-Fetch-Dest: iframe   | 403
            POST /api/summary | localhost:1           |                                                                  | 405
            """)
    void otherSitesAreTurnedAway(String request, String host, String headers, int status) throws Exception {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), HUB.port())) {
            String more = headers == null ? "" : headers.replace(";", "\r\n") + "\r\n";
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n" + more + "\r\n")
                            .getBytes(StandardCharsets.US_ASCII));
            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 " + status)
                    .doesNotContainIgnoringCase("Access-Control-Allow");
        }
    }

    @Test
    void withALoginFileOnlyTheHealthCheckIsOpen() {
        Path logins = Sandbox.write(
                Sandbox.folder("logins").resolve("logins"), "# Who may look", "ann:pass:wörd 12", "bob:password");
        try (HubProcess hub = new HubProcess(BROKER.url(), "--http-login-file", logins.toString()).start()) {
            assertThat(List.of("/", "/metrics", "/api/summary", "/site.js"))
                    .allMatch(path -> hub.request(path).statusCode() == 401);
            assertThat(history("--hub", hub.url()).output()).contains("--hub-login-file");
            assertThat(history("--hub", hub.url(), "--hub-login-file", logins.toString())
                            .status())
                    .isZero();
            for (int wrong = 0; wrong < 10; wrong++) {
                assertThat(status(hub, "ann:mistyped")).isEqualTo(401);
            }
            assertThat(status(hub, "ann:pass:wörd 12")).isEqualTo(429);
            assertThat(status(hub, "bob:password")).isEqualTo(200);
            assertThat(hub.request("/").statusCode())
                    .as("a browser is still asked for its login")
                    .isEqualTo(401);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--http-host, 0.0.0.0, 2, needs a login",
        "--http-login-file, missing, 2, cannot be read",
        "--tls-ca, missing, 2, --tls-ca",
        "--keep-events-days, 0, 2, must be 1 to",
        "--db, postgres://hub:secret@localhost/fleet, 1, or a jdbc:postgresql: URL",
        "--db, jdbc:postgresql://127.0.0.1:x/fleet?password=secret, 1, must be like jdbc:postgresql://host"
    })
    void badOptionsEndItWithTheRemedy(String option, String value, int status, String words) {
        try (HubProcess hub = new HubProcess(BROKER.url(), option, value)) {
            Child.Result result = Child.run(hub.command());
            assertThat(result.status()).isEqualTo(status);
            assertThat(result.output()).contains(words).doesNotContain("secret").hasLineCount(1);
        }
    }

    @Test
    void aSecondHubIsKeptOffASqliteFile() {
        String file = HUB.folder().resolve("backlight-hub.db").toString();
        try (HubProcess second = new HubProcess(BROKER.url(), "--db", file)) {
            assertThat(Child.run(second.command()).output()).contains("another hub is using it");
        }
    }

    @Test
    void onlyWhatIsWrongHasSeriesOfItsOwnAndPromtoolAcceptsThem() {
        String metrics = HUB.text("/metrics");
        List<String> series =
                metrics.lines().filter(line -> !line.startsWith("#")).toList();
        assertThat(series).allMatch(line -> line.startsWith("backlight_")).hasSizeLessThan(40);
        assertThat(series)
                .contains(
                        "backlight_displays 1200.0",
                        "backlight_display_fault{display=\"lobby\",gateway=\"gw00024\",type=\"channel-failed\"} 1.0",
                        "backlight_display_fault{display=\"gate\",gateway=\"gw00000\",type=\"other\"} 1.0",
                        "backlight_gateway_offline{gateway=\"gw00001\"} 1.0");
        Path file = Sandbox.write(HUB.folder().resolve("metrics"), metrics.strip());
        assertPasses(new ProcessBuilder(PROMTOOL, "check", "metrics").redirectInput(file.toFile()));
    }

    @Test
    void theAlertRulesPassTheirTestsAndLikeTheGrafanaFileUseOnlyMetricsThatExist() throws Exception {
        Path tests = Checkout.root().resolve("itests/hub/src/test/resources/alerts-test.yml");
        assertPasses(new ProcessBuilder(PROMTOOL, "test", "rules", tests.toString()));
        String grafana = Files.readString(MONITORING.resolve("grafana.json"));
        assertThat(Jsons.strict(grafana).path("panels")).isNotEmpty();
        String metrics = HUB.text("/metrics");
        assertThat(Pattern.compile("backlight_\\w+")
                        .matcher(Files.readString(MONITORING.resolve("alerts.yml")) + grafana)
                        .results())
                .filteredOn(name -> !name.group().equals(HubCertificateIT.METRIC))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(metrics).contains("# TYPE " + name.group() + " "));
    }

    @Test
    void theCommandLinePrintsTheHistory() {
        Child.Result lobby = history("gw00024/lobby", "--hub", HUB.url());
        assertThat(lobby.status()).isZero();
        assertThat(lobby.output())
                .contains("gw00024/lobby  channel-failed cleared")
                .containsPattern("gw00024/lobby +ON +60% +channel-failed \\(3\\)")
                .doesNotContain("kiosk");
        assertThat(history("--hub", HUB.url(), "--count", "1200", "--json")
                        .output()
                        .lines())
                .hasSize(1201)
                .anyMatch(line -> line.contains("raise --count"));
        assertThat(history("nowhere", "--hub", HUB.url()).status()).isEqualTo(1);
        assertThat(history("--hub", HUB.url(), "--since", "soon").status()).isEqualTo(2);
        assertThat(history("--hub", "http://" + Sandbox.LOOPBACK + ":" + BROKER.port())
                        .status())
                .isEqualTo(3);
    }

    @Test
    void theDebianPackageHoldsAHubThatRunsAndAUnitThatSystemdAccepts() {
        Path deb = Checkout.find(Checkout.root().resolve("features/hub/target"), "backlight-hub_*.deb");
        Path root = Sandbox.folder("deb");
        assertPasses(new ProcessBuilder(
                "dpkg-deb", "-R", deb.toString(), root.resolve("tree").toString()));
        Path tree = root.resolve("tree");
        assertThat(tree.resolve("DEBIAN/conffiles")).content().contains("/etc/default/backlight-hub");

        Path unit = tree.resolve("lib/systemd/system/backlight-hub.service");
        String moved = Sandbox.io(() -> Files.readString(unit)).replace("=/usr/lib", "=" + tree + "/usr/lib");
        Child.Result verdict = Child.run(
                "systemd-analyze",
                "verify",
                "--man=no",
                Sandbox.write(unit, moved).toString());
        assertThat(verdict.status()).isZero();
        assertThat(verdict.output()).doesNotContain("backlight-hub.service");

        ProcessBuilder service =
                new ProcessBuilder(tree.resolve("usr/bin/backlight-hub").toString());
        service.environment().put("BACKLIGHT_URL", BROKER.url());
        service.environment().put("BACKLIGHT_HTTP_PORT", "0");
        service.environment().put("BACKLIGHT_DB", "a$$b.db");
        try (Child hub = new Child("packaged", service.directory(root.toFile()))) {
            hub.awaitLog("has read the whole fleet");
            hub.stop();
        }
        assertThat(root.resolve("a$$b.db")).exists();
    }

    private static Child.Result history(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                GatewayProcess.home().resolve("bin/backlight").toString(), "history");
        builder.command().addAll(List.of(arguments));
        return Child.run(builder);
    }

    private static int status(HubProcess hub, String login) {
        String encoded = Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8));
        return hub.request("/api/summary", "Authorization", "Basic " + encoded).statusCode();
    }

    private static void assertPasses(ProcessBuilder command) {
        Child.Result result = Child.run(command);
        assertThat(result.status()).as(result.output()).isZero();
    }
}
