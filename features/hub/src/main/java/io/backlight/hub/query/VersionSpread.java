package io.backlight.hub.query;

import io.backlight.fleet.JsonValue;
import io.backlight.hub.db.Database;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * How many gateways run each release, update and set of bundles, by their last {@code info}.
 *
 * @param shares the most common first
 * @param others the gateways past those shares
 * @param unknown the gateways whose {@code info} has not been heard
 */
public record VersionSpread(List<Share> shares, long others, long unknown) {
    private static final int MAX_SHARES = 100;
    private static final int MAX_NAMED = 20;
    private static final int MAX_TEXT_LENGTH = 180;

    /**
     * What a gateway runs.
     *
     * @param update the package's name and version; empty for none
     * @param sha256 tells two packages of one version apart
     * @param bundles a digest of the names and versions of all bundles; empty where the info does not list them
     */
    public record Software(String version, String update, String sha256, boolean trial, String bundles) {}

    public record Share(Software software, List<String> gateways) {}

    public static VersionSpread of(Database database) {
        Map<Software, List<String>> found = new LinkedHashMap<>();
        List<String> unheard = new ArrayList<>();
        database.read(sql -> {
            sql.createQuery("SELECT name, info FROM gateway ORDER BY name")
                    .map((row, context) ->
                            Map.entry(row.getString(1), Objects.requireNonNullElse(row.getString(2), "")))
                    .forEach(gateway -> (gateway.getValue().isEmpty()
                                    ? unheard
                                    : found.computeIfAbsent(software(gateway.getValue()), first -> new ArrayList<>()))
                            .add(gateway.getKey()));
            return found;
        });
        List<Share> all = found.entrySet().stream()
                .map(each -> new Share(each.getKey(), each.getValue()))
                .sorted(Comparator.comparingInt(share -> -share.gateways().size()))
                .toList();
        return new VersionSpread(
                all.stream().limit(MAX_SHARES).toList(),
                all.stream()
                        .skip(MAX_SHARES)
                        .mapToLong(share -> share.gateways().size())
                        .sum(),
                unheard.size());
    }

    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("items", shares.stream().map(VersionSpread::item).toList());
        json.put("others", others);
        json.put("unknown", unknown);
        return json;
    }

    private static Map<String, Object> item(Share share) {
        Map<String, Object> item = new LinkedHashMap<>();
        item.put("version", share.software().version());
        if (!share.software().update().isEmpty()) {
            item.put("update", share.software().update());
            item.put("sha256", share.software().sha256());
            item.put("trial", share.software().trial());
        }
        if (!share.software().bundles().isEmpty()) {
            item.put("bundles", share.software().bundles());
        }
        item.put("gateways", share.gateways().size());
        item.put("examples", share.gateways().stream().limit(MAX_NAMED).toList());
        return item;
    }

    private static Software software(String json) {
        JsonValue info = JsonValue.parse(json.getBytes(StandardCharsets.UTF_8));
        JsonValue update = info.get("update");
        return new Software(
                bounded(info.get("version").text()),
                bounded((update.get("name").text() + " " + update.get("version").text()).strip()),
                bounded(update.get("sha256").text()),
                update.get("trial").isTrue(),
                info.get("bundlesDigest").text());
    }

    private static String bounded(String text) {
        return text.length() <= MAX_TEXT_LENGTH ? text : "too long";
    }
}
