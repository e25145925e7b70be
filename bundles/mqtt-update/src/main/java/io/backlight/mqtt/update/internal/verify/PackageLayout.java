package io.backlight.mqtt.update.internal.verify;

import io.backlight.api.Text;
import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.protocol.UpdateException.Code;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * The entries of a package that nobody has vouched for yet: their names and true sizes. The JDK's verifier reads
 * signature files into memory, and passes over whatever looks like one, so these are bounded and counted first.
 *
 * @param bundles the entries that are neither the manifest, nor a signature, nor a folder
 * @param signatureFiles the {@code .SF} entries, each of which has its signature block
 */
record PackageLayout(Set<String> bundles, Set<String> signatureFiles) {
    private static final int MAX_ENTRIES = 256;
    private static final int MAX_METADATA_BYTES = 256 << 10;
    private static final Pattern SIGNATURE = Pattern.compile("(META-INF/[\\w-]+)\\.(SF|RSA|DSA|EC)");

    static PackageLayout read(Path file, long maxBytes) throws UpdateException, IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.size() > MAX_ENTRIES) {
                throw new UpdateException(
                        Code.TOO_LARGE, "it has " + zip.size() + " entries, and the limit is " + MAX_ENTRIES);
            }
            Set<String> names = new TreeSet<>();
            for (ZipEntry entry : Collections.list(zip.entries())) {
                requireInside(entry.getName());
                if (!names.add(entry.getName())) {
                    throw invalid(entry.getName(), "is in it twice");
                }
            }
            long left = maxBytes;
            for (ZipEntry entry : Collections.list(zip.entries())) {
                left -= measure(zip, entry, left, maxBytes);
            }
            return of(names);
        }
    }

    static UpdateException invalid(String entry, String what) {
        return new UpdateException(
                Code.INVALID_PACKAGE, Text.quote(entry) + " " + what + "; make the package anew with 'backlight pack'");
    }

    private static void requireInside(String name) throws UpdateException {
        if (name.startsWith("/")
                || name.contains("\\")
                || name.contains(":")
                || List.of(name.split("/", -1)).contains("..")) {
            throw invalid(name, "is a path that leaves the package's folder");
        }
    }

    /** Goes by what comes out, and not by what the entry says of itself. */
    private static long measure(ZipFile zip, ZipEntry entry, long left, long maxBytes)
            throws UpdateException, IOException {
        long size = 0;
        byte[] buffer = new byte[8192];
        try (InputStream in = zip.getInputStream(entry)) {
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                size += read;
                if (size > left) {
                    throw new UpdateException(
                            Code.TOO_LARGE,
                            "unpacked, it is over the limit of " + (maxBytes >> 20)
                                    + " MiB; split it, or raise max.size.mb in backlight.update.cfg");
                }
            }
        }
        if (size != entry.getSize() || (entry.isDirectory() && size > 0)) {
            throw invalid(entry.getName(), "is not of the size that it should have");
        } else if (size > MAX_METADATA_BYTES && !entry.getName().endsWith(".jar")) {
            throw invalid(entry.getName(), "is no jar, and too large for a manifest or a signature");
        }
        return size;
    }

    private static PackageLayout of(Set<String> names) throws UpdateException {
        Set<String> bundles = new TreeSet<>();
        Set<String> signatureFiles = new TreeSet<>();
        for (String name : names) {
            Matcher signature = SIGNATURE.matcher(name);
            if (signature.matches()) {
                String stem = signature.group(1) + ".";
                if (!names.contains(stem + "SF")
                        || names.stream()
                                        .filter(other -> other.startsWith(stem))
                                        .count()
                                != 2) {
                    throw invalid(name, "is not part of a whole signature");
                }
                signatureFiles.add(stem + "SF");
            } else if (name.endsWith("/")) {
                if (names.stream().noneMatch(other -> other.startsWith(name) && !other.endsWith("/"))) {
                    throw invalid(name, "is an empty folder, which no signature covers");
                }
            } else if (!name.equalsIgnoreCase(JarFile.MANIFEST_NAME)) {
                bundles.add(name);
            } else if (!name.equals(JarFile.MANIFEST_NAME)) {
                throw invalid(name, "would pass for the manifest");
            }
        }
        return new PackageLayout(bundles, signatureFiles);
    }
}
