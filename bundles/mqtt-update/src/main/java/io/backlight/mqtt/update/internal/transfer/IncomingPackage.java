package io.backlight.mqtt.update.internal.transfer;

import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.protocol.UpdateException.Code;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one package that is being received. Its file's name holds its digest and size, and its length is the place to go
 * on from, so nothing else has to be remembered. It is not synced: the digest shows what a power cut has spoiled.
 */
public final class IncomingPackage {
    private static final Log LOG = Log.of(IncomingPackage.class);
    private static final Pattern NAME = Pattern.compile("([0-9a-f]{64})-(\\d{1,12})\\.part");

    /** Left free for the journal and the levels, beside room for the package and for its jars. */
    private static final long RESERVE_BYTES = 1 << 20;

    private final Path folder;

    private record Part(Path file, String sha256, long size) {}

    public IncomingPackage(Path folder) {
        this.folder = folder;
    }

    /** Gives up any other package, and tells how many bytes of this one are here. */
    public long offer(String sha256, long size, long maxBytes) throws UpdateException, IOException {
        if (size > maxBytes) {
            throw new UpdateException(
                    Code.TOO_LARGE,
                    "the package has " + size + " bytes, and the limit is " + (maxBytes >> 20)
                            + " MiB; split it, or raise max.size.mb in backlight.update.cfg");
        }
        Path file = folder.resolve(sha256 + "-" + size + ".part");
        if (Files.exists(file) && Files.size(file) <= size) {
            return Files.size(file);
        }
        discard();
        Files.createDirectories(folder);
        long free = folder.toFile().getUsableSpace();
        if (free < 2 * size + RESERVE_BYTES) {
            throw new UpdateException(
                    Code.TOO_LARGE,
                    "the data folder has " + free + " bytes free, and the package needs " + (2 * size + RESERVE_BYTES)
                            + "; free some space");
        }
        Files.createFile(file);
        return 0;
    }

    /** Adds a piece if it is the next one. Either way it tells how many bytes are here. */
    public long append(String sha256, long offset, byte[] data) throws UpdateException, IOException {
        Part part = find(sha256);
        if (offset > part.size() - data.length) {
            throw new UpdateException(
                    Code.INVALID_COMMAND, "the piece ends past the " + part.size() + " bytes that were offered");
        }
        if (offset == Files.size(part.file())) {
            Files.write(part.file(), data, StandardOpenOption.APPEND);
        }
        return Files.size(part.file());
    }

    /** The file, if it is all here and as it was sent. A spoiled one is deleted. */
    public Path whole(String sha256) throws UpdateException, IOException {
        Part part = find(sha256);
        long here = Files.size(part.file());
        if (here < part.size()) {
            throw new UpdateException(
                    Code.NOT_RECEIVED, "only " + here + " of " + part.size() + " bytes are here; send the rest");
        }
        if (!digest(part.file()).equals(sha256)) {
            discard();
            throw new UpdateException(Code.NOT_RECEIVED, "what has arrived has another SHA-256; send it again");
        }
        return part.file();
    }

    public void discard() {
        discardIf(file -> true);
    }

    /** Deletes a package to which nothing has been added since then. */
    public void discardIfIdleSince(Instant time) {
        discardIf(file -> file.toFile().lastModified() < time.toEpochMilli());
    }

    private void discardIf(Predicate<Path> unwanted) {
        try {
            for (Part part : parts()) {
                if (unwanted.test(part.file())) {
                    Files.delete(part.file());
                }
            }
        } catch (IOException e) {
            LOG.warn("Cannot delete a package in " + folder + ": " + e);
        }
    }

    private Part find(String sha256) throws UpdateException, IOException {
        return parts().stream()
                .filter(part -> part.sha256().equals(sha256))
                .findAny()
                .orElseThrow(() -> new UpdateException(
                        Code.NOT_RECEIVED,
                        "this package was not offered, or another was offered since; offer it again"));
    }

    private List<Part> parts() throws IOException {
        List<Part> parts = new ArrayList<>();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
                for (Path file : files) {
                    Matcher name = NAME.matcher(file.toFile().getName());
                    if (name.matches()) {
                        parts.add(new Part(file, name.group(1), Long.parseLong(name.group(2))));
                    }
                }
            }
        }
        return parts;
    }

    private static String digest(Path file) throws IOException {
        try (DigestInputStream in =
                new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
