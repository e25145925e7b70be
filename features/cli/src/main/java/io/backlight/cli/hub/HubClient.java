package io.backlight.cli.hub;

import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.JsonValue;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The routes of one hub. */
public final class HubClient {
    private static final Pattern ADDRESS =
            Pattern.compile("https?://(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(:\\d{1,5})?[\\w./~-]*");
    private static final int MAX_ANSWER_BYTES = 8 << 20;

    private final String address;
    private final String login;
    private final int timeoutMillis;

    /**
     * Checks the address, and connects to nothing yet.
     *
     * @param login {@code user:password}, or empty
     */
    public HubClient(String address, String login, Duration timeout) throws VerbFailure {
        if (!ADDRESS.matcher(address).matches()) {
            throw new VerbFailure(
                    VerbFailure.USAGE,
                    "--hub must be like http://localhost:8080; a login goes in --hub-login-file, not in the address");
        }
        this.address = address.replaceFirst("/+$", "");
        this.login = login;
        timeoutMillis = (int) timeout.toMillis();
    }

    public static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    /** Gives the items of a paged route to the taker until it returns false. Returns whether it took them all. */
    public boolean forEachItem(String path, Map<String, String> parameters, Predicate<JsonValue> taker)
            throws VerbFailure {
        Map<String, String> query = new HashMap<>(parameters);
        while (true) {
            JsonValue page = get(path, query);
            if (!page.get("items").isPresent()) {
                throw notAHub();
            }
            if (!page.get("items").items().stream().allMatch(taker)) {
                return false;
            }
            String next = page.get("next").text();
            if (next.isEmpty() || next.equals(query.put("after", next))) {
                return next.isEmpty();
            }
        }
    }

    public JsonValue get(String path, Map<String, String> parameters) throws VerbFailure {
        String query = parameters.entrySet().stream()
                .map(parameter -> parameter.getKey() + "=" + encode(parameter.getValue()))
                .collect(Collectors.joining("&"));
        try {
            var request = (HttpURLConnection)
                    URI.create(address + path + "?" + query).toURL().openConnection();
            // A redirect would take the login elsewhere.
            request.setInstanceFollowRedirects(false);
            request.setConnectTimeout(timeoutMillis);
            request.setReadTimeout(timeoutMillis);
            if (!login.isEmpty()) {
                request.setRequestProperty(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)));
            }
            int status = request.getResponseCode();
            try (InputStream body = status < 400 ? request.getInputStream() : request.getErrorStream()) {
                return accept(
                        status, body == null ? JsonValue.MISSING : JsonValue.parse(body.readNBytes(MAX_ANSWER_BYTES)));
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER,
                    "no answer from the hub at " + address + ": " + e.getMessage() + "; check --hub");
        }
    }

    private JsonValue accept(int status, JsonValue answer) throws VerbFailure {
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new VerbFailure(
                    VerbFailure.REFUSED, "the hub wants a login that it knows; give user:password in --hub-login-file");
        }
        if (status == HttpURLConnection.HTTP_OK && answer.isPresent()) {
            return answer;
        }
        if (!answer.get("error").isPresent()) {
            throw notAHub();
        }
        throw new VerbFailure(
                status == HttpURLConnection.HTTP_BAD_REQUEST
                        ? VerbFailure.USAGE
                        : status < 500 ? VerbFailure.REFUSED : VerbFailure.NO_ANSWER,
                "the hub says: " + answer.get("error").text());
    }

    private VerbFailure notAHub() {
        return new VerbFailure(VerbFailure.NO_ANSWER, "what answers at " + address + " is not a hub; check --hub");
    }
}
