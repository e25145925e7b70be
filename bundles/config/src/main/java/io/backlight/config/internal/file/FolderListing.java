package io.backlight.config.internal.file;

import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.util.List;
import java.util.Map;

/**
 * What the configuration folder says.
 *
 * @param problems those of the folder, and of files that {@code files} leaves out
 * @param known false where the folder has never been readable, so that a file's absence means nothing
 * @param readable false while the folder cannot be read, and {@code files} is what it last said
 */
public record FolderListing(Map<ConfigId, ConfigFile> files, List<Problem> problems, boolean known, boolean readable) {
    public static final FolderListing EMPTY = new FolderListing(Map.of(), List.of(), true, true);
}
