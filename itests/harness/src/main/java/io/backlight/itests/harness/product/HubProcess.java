package io.backlight.itests.harness.product;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.Wait;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The packaged hub, unpacked outside the source tree. Unless given a database it has a SQLite file of its own. */
public final class HubProcess implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static @Nullable Path home;

    private final int port = Sandbox.freePort();
    private final Path folder = Sandbox.folder("hub");
    private final List<String> arguments = new ArrayList<>();
    private @Nullable Child process;

    public HubProcess(String brokerUrl, String... moreArguments) {
        arguments.addAll(List.of("--url", brokerUrl, "--http-port", Integer.toString(port)));
        arguments.addAll(List.of(moreArguments));
    }

    public static synchronized Path home() {
        if (home == null) {
            Path archive = Checkout.find(Checkout.root().resolve("features/hub/target"), "backlight-hub-*.tar.gz");
            Path folder = Sandbox.folder("hub-home");
            Child.Result tar =
                    Child.run("tar", "-xzf", archive.toString(), "--strip-components=1", "-C", folder.toString());
            if (tar.status() != 0) {
                throw new AssertionError(tar.output());
            }
            home = folder;
        }
        return home;
    }

    public int port() {
        return port;
    }

    public String url() {
        return "http://" + Sandbox.LOOPBACK + ":" + port;
    }

    /** Its working folder. */
    public Path folder() {
        return folder;
    }

    /** The command that {@link #start} runs. */
    public ProcessBuilder command() {
        ProcessBuilder builder =
                new ProcessBuilder(home().resolve("bin/backlight-hub").toString());
        builder.command().addAll(arguments);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        // SQLite's library is unpacked there, and a killed hub leaves it behind.
        builder.environment().put("BACKLIGHT_JAVA_OPTS", "-Djava.io.tmpdir=" + folder);
        return builder.directory(folder.toFile());
    }

    /** Starts it, and waits until it serves. */
    public HubProcess launch() {
        process = new Child("hub", command());
        process.awaitLog("Backlight hub started");
        return this;
    }

    /** Starts it, and waits until it has its broker too. */
    public HubProcess start() {
        launch().awaitHealth(200);
        return this;
    }

    public Child process() {
        return Objects.requireNonNull(process, "the hub was never started");
    }

    /** Headers are given as name, value, name, value. */
    public HttpResponse<String> request(String path, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url() + path)).timeout(Wait.PATIENCE);
        if (headers.length > 0) {
            request.headers(headers);
        }
        return Sandbox.io(() -> HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString()));
    }

    /** The body of an answer that must be 200. */
    public String text(String path) {
        HttpResponse<String> answer = request(path);
        if (answer.statusCode() != 200) {
            throw new AssertionError(path + " gave " + answer.statusCode() + ": " + answer.body());
        }
        return answer.body();
    }

    public JsonNode get(String path) {
        return Jsons.strict(text(path));
    }

    /** Asks until the answer {@link Jsons#matches} the pattern. */
    public JsonNode await(String path, String pattern) {
        JsonNode wanted = Jsons.json(pattern);
        return Wait.patiently()
                .until(() -> Jsons.strict(request(path).body()), answer -> Jsons.matches(answer, wanted));
    }

    public void awaitHealth(int status) {
        Wait.patiently().until(() -> request("/healthz").statusCode(), answer -> answer == status);
    }

    /** The items of every page. The path must have a query. */
    public List<JsonNode> all(String path) {
        List<JsonNode> items = new ArrayList<>();
        String after = "";
        do {
            JsonNode page = get(path + "&after=" + after);
            page.path("items").forEach(items::add);
            after = page.path("next").asText("");
        } while (!after.isEmpty());
        return items;
    }

    /** The sum of the series that begin so. */
    public double metric(String start) {
        return text("/metrics")
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    /** {@code kill -9}. */
    public void kill() {
        process().close();
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
        Sandbox.delete(folder);
    }
}
