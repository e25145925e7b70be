package io.backlight.api.config;

/**
 * Something that an operator has to mend.
 *
 * @param file the configuration file concerned, or another name that tells where to look
 * @param key the key concerned; empty where it is no single key
 * @param message what was found and what would be right; never a secret
 */
public record Problem(String file, String key, String message) {
    @Override
    public String toString() {
        return file + ": " + (key.isEmpty() ? "" : key + ": ") + message;
    }
}
