package io.backlight.support.update;

import io.backlight.api.InstalledUpdate;
import java.util.LinkedHashMap;
import java.util.Map;

/** An update as consumers see it, alike in {@code info} and in the updater's replies. */
public final class UpdateJson {
    private UpdateJson() {}

    public static Map<String, Object> members(InstalledUpdate update) {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("name", update.name());
        members.put("version", update.version());
        members.put(update.id().isEmpty() ? "partial" : "sha256", update.id().isEmpty() ? true : update.id());
        members.put("trial", update.onTrial());
        return members;
    }
}
