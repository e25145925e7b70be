package io.backlight.api;

/**
 * Service: the latest of the update packages whose bundles run. There is none while only the shipped ones do.
 *
 * @param id the package's SHA-256; empty where a later installation has taken the place of a part of it
 * @param onTrial whether it may yet be undone by itself
 * @since 1.1
 */
public record InstalledUpdate(String name, String version, String id, boolean onTrial) {}
