package io.backlight.ambient.internal.sensor;

import io.backlight.api.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a light sensor through Linux's Industrial I/O files. A read blocks for as long as the sensor takes. */
public final class IioSensor {
    public static final Path DEVICES = Path.of("/sys/bus/iio/devices");

    private static final String TYPE = "in_illuminance";
    private static final Pattern PROCESSED = Pattern.compile(TYPE + "\\d*_input");
    private static final Pattern RAW = Pattern.compile(TYPE + "\\d*(_both|_clear)?_raw");
    private static final int MAX_FILE_BYTES = 64;

    /** The files are there and can be read, but are not those of a working light sensor. */
    private static final class UnusableException extends IOException {
        UnusableException(String message) {
            super(message);
        }
    }

    private final SensorAddress address;
    private final Path devices;

    /** {@code devices} is where the kernel lists its IIO devices. */
    public IioSensor(SensorAddress address, Path devices) {
        this.address = address;
        this.devices = devices;
    }

    /** Looks for the device each time, since one that is plugged in again may get another number. */
    public SensorReading read() {
        try {
            Path folder = address instanceof SensorAddress.InFolder given
                    ? given.folder()
                    : find(((SensorAddress.Named) address).name());
            return SensorReading.of(lux(folder), false);
        } catch (UnusableException e) {
            return new SensorReading.Unusable(String.valueOf(e.getMessage()));
        } catch (NoSuchFileException e) {
            return new SensorReading.Unusable(e.getFile() + " is not there");
        } catch (AccessDeniedException e) {
            return new SensorReading.Unusable("this user may not read " + e.getFile());
        } catch (IOException | UncheckedIOException e) {
            return new SensorReading.Unusable("reading it failed (" + e.getMessage() + ")");
        }
    }

    private Path find(String name) throws IOException {
        List<Path> found = new ArrayList<>();
        Set<String> names = new TreeSet<>();
        for (String entry : Files.isDirectory(devices) ? list(devices) : List.<String>of()) {
            Path nameFile = devices.resolve(entry).resolve("name");
            String itsName = Files.isReadable(nameFile) ? text(nameFile).strip() : entry;
            names.add(itsName);
            if (entry.equals(name) || itsName.equalsIgnoreCase(name)) {
                found.add(devices.resolve(entry));
            }
        }
        if (found.isEmpty()) {
            throw new UnusableException("no IIO device is named " + Text.quote(name)
                    + (names.isEmpty() ? ", and there is none at all" : "; there are " + String.join(", ", names)));
        }
        if (found.size() > 1) {
            throw new UnusableException(found.size() + " IIO devices are named " + Text.quote(name)
                    + ", so give the folder of one: " + found);
        }
        return found.get(0);
    }

    /** The kernel's rule for a raw value is (raw + offset) x scale. */
    private static double lux(Path folder) throws IOException {
        List<String> files = list(folder);
        Optional<String> processed =
                files.stream().filter(PROCESSED.asMatchPredicate()).findFirst();
        if (processed.isPresent()) {
            return number(folder.resolve(processed.get()));
        }
        String raw = files.stream()
                .filter(RAW.asMatchPredicate())
                .min(Comparator.comparingInt(String::length))
                .orElseThrow(() -> new UnusableException(
                        folder + " has no " + TYPE + "_input or " + TYPE + "_raw, so it is no light sensor"));
        String channel = raw.substring(0, raw.length() - "_raw".length());
        return (number(folder.resolve(raw)) + attribute(folder, channel, "_offset", 0))
                * attribute(folder, channel, "_scale", 1);
    }

    /** A channel's own, or else the one that all channels of its type share. */
    private static double attribute(Path folder, String channel, String suffix, double otherwise) throws IOException {
        for (String owner : List.of(channel, TYPE)) {
            Path file = folder.resolve(owner + suffix);
            if (Files.exists(file)) {
                return number(file);
            }
        }
        return otherwise;
    }

    private static double number(Path file) throws IOException {
        return DecimalText.parse(text(file)).orElseThrow(() -> new UnusableException(file + " holds no number"));
    }

    private static String text(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_FILE_BYTES), StandardCharsets.UTF_8);
        }
    }

    private static List<String> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .sorted()
                    .toList();
        }
    }
}
