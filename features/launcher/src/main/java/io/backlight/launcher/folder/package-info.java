/**
 * The folders that a run works with: the installation, the data folder with its lock and its owner, and the scratch
 * folder.
 */
@NullMarked
package io.backlight.launcher.folder;

import org.jspecify.annotations.NullMarked;
