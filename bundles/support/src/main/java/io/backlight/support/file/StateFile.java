package io.backlight.support.file;

import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A small JSON object on disk, with its format's version in the member {@code format}. Both methods block. */
public record StateFile(Path path, int format) {
    private static final Log LOG = Log.of(StateFile.class);

    /** Far more than is ever written. A larger file would end each start by filling the heap. */
    private static final int MAX_BYTES = 16 << 20;

    /** Turns the stored members into a value. */
    @FunctionalInterface
    public interface Decoder<T> {
        /** Throws, checked or unchecked, if the members are not as the format says. */
        T decode(Map<String, Object> members) throws JsonException;
    }

    /** The stored value. Empty if there is no file, or one that cannot be used; that is logged and set aside. */
    public <T> Optional<T> read(Decoder<T> decoder) {
        try {
            if (Files.size(path) > MAX_BYTES) {
                throw new JsonException("it is over " + (MAX_BYTES >> 20) + " MiB");
            }
            Map<String, Object> members = Json.parseObject(Files.readAllBytes(path));
            Object found = members.remove("format");
            if (!String.valueOf(format).equals(String.valueOf(found))) {
                throw new JsonException("it has format " + found + ", and this release reads format " + format);
            }
            return Optional.of(decoder.decode(members));
        } catch (NoSuchFileException firstStart) {
            return Optional.empty();
        } catch (IOException e) {
            LOG.warn("Cannot read " + path + ", starting without it: " + e);
        } catch (JsonException e) {
            setAside(String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            setAside("a member is missing or has a wrong value: " + e);
        }
        return Optional.empty();
    }

    public void write(Map<String, ?> members) throws IOException {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("format", format);
        document.putAll(members);
        AtomicFile.write(path, Json.write(document));
    }

    private void setAside(String reason) {
        Path aside = path.resolveSibling(path.getFileName() + ".unreadable");
        try {
            Files.move(path, aside, StandardCopyOption.REPLACE_EXISTING);
            LOG.warn("Cannot use " + path + " (" + reason + "); it is kept as " + aside);
        } catch (IOException e) {
            LOG.warn("Cannot use " + path + " (" + reason + "), nor set it aside: " + e);
        }
    }
}
