package io.backlight.config.internal.file;

import io.backlight.api.config.ConfigId;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The configuration folder on disk. Hidden files, backups and whatever else does not end in .cfg are passed over. */
public record ConfigFolder(Path path) {
    private static final int MAX_BYTES = 64 * 1024;
    private static final int MAX_FILES = 4096;
    private static final String ENDING = ".cfg";

    /** What Notepad makes of a name when Windows hides endings. */
    private static final String NOTEPAD_ENDING = ".cfg.txt";

    /** Changes when a file is written or replaced. */
    record Stamp(FileTime modified, long size, String inode) {
        private static final Stamp UNKNOWN = new Stamp(FileTime.fromMillis(0), 0, "");
    }

    /**
     * One reading of a file.
     *
     * @param looksWhole whether it ends in a line break, as a file that is still being written seldom does
     * @param failed whether the file system refused it, so that it is worth reading again though it has not changed
     */
    record Content(ConfigFile file, boolean looksWhole, boolean failed) {}

    private static final class TooManyFilesException extends IOException {
        private static final long serialVersionUID = 1L;
    }

    /** The files by name. */
    Map<String, Stamp> list() throws IOException {
        Map<String, Stamp> stamps = new HashMap<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
            for (Path file : files) {
                String name = file.getFileName().toString();
                if (!name.startsWith(".") && (endsWith(name, ENDING) || endsWith(name, NOTEPAD_ENDING))) {
                    stamps.put(name, stamp(file));
                }
                if (stamps.size() > MAX_FILES) {
                    throw new TooManyFilesException();
                }
            }
        } catch (DirectoryIteratorException e) {
            throw new IOException(e.getMessage(), e);
        }
        return stamps;
    }

    Content read(String name) {
        if (endsWith(name, NOTEPAD_ENDING)) {
            return unusable(new ConfigId(name, ""), name, "is not read, as it ends in .txt; rename it to end in .cfg");
        }
        ConfigId typed = ConfigId.parse(name.substring(0, name.length() - ENDING.length()));
        ConfigId id = new ConfigId(typed.pid().toLowerCase(Locale.ROOT), typed.name());
        try {
            Path file = path.resolve(name);
            if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
                return unusable(id, name, "is not a plain file; remove it, or give it another ending");
            }
            try (InputStream in = Files.newInputStream(file)) {
                byte[] bytes = in.readNBytes(MAX_BYTES + 1);
                if (bytes.length > MAX_BYTES) {
                    return unusable(id, name, "is over 64 KiB; it should be a few 'key = value' lines");
                }
                String text = CfgText.decode(bytes);
                return new Content(CfgParser.parse(id, name, text), text.endsWith("\n"), false);
            }
        } catch (IOException e) {
            return new Content(ConfigFile.unusable(id, name, explain(e)), false, true);
        } catch (InvalidPathException e) {
            return unusable(id, name, "has a name that this locale cannot spell; use ASCII, or set LANG=C.UTF-8");
        }
    }

    /** Says why a file or the folder cannot be read, and what to do. */
    static String explain(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "cannot be read by the user " + System.getProperty("user.name") + "; grant that with chmod or chown";
        } else if (failure instanceof NoSuchFileException) {
            return "does not exist, or is a link to nothing; create it, or correct the path";
        } else if (failure instanceof TooManyFilesException) {
            return "is not read, as it holds over " + MAX_FILES + " .cfg files; delete some";
        } else if (failure instanceof NotDirectoryException) {
            return "is not a folder; name the folder that holds the .cfg files";
        }
        return "cannot be read (" + failure.getMessage() + "); check the disk";
    }

    private static Content unusable(ConfigId id, String name, String why) {
        return new Content(ConfigFile.unusable(id, name, why), true, false);
    }

    private static Stamp stamp(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return new Stamp(attributes.lastModifiedTime(), attributes.size(), String.valueOf(attributes.fileKey()));
        } catch (IOException reportedWhenRead) {
            return Stamp.UNKNOWN;
        }
    }

    private static boolean endsWith(String name, String ending) {
        return name.regionMatches(true, name.length() - ending.length(), ending, 0, ending.length());
    }
}
