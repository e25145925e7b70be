package io.backlight.transport.pi4j.internal.gpio;

import io.backlight.api.Text;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import io.backlight.transport.pi4j.internal.kernel.DeviceFile;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import io.backlight.transport.pi4j.internal.kernel.PinAddress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a GPIO line by the names that stay the same from boot to boot. It requests no line, and so changes none. */
public final class GpioChips {
    private static final int GET_CHIP_INFO = 0x8044B401;
    private static final int GET_LINE_INFO = 0xC100B405;
    private static final int NAME_BYTES = 32;

    // The layout of gpiochip_info.
    private static final int CHIP_LABEL = 32;
    private static final int CHIP_LINES = 64;
    private static final int CHIP_INFO_BYTES = 68;

    // The layout of gpio_v2_line_info, which starts with the name.
    private static final int LINE_OFFSET = 64;
    private static final int LINE_INFO_BYTES = 256;

    private static final String PREFIX = "gpiochip";

    private final Supplier<Kernel> kernel;
    private final Path dev;

    private record Description(int number, String label, List<String> lineNames) {}

    public GpioChips(Supplier<Kernel> kernel, Path dev) {
        this.kernel = kernel;
        this.dev = dev;
    }

    /**
     * The one line that goes by these names now.
     *
     * @param chip {@code gpiochipN}, a label or a link; empty for any chip
     * @param line a number or a name
     */
    public PinAddress find(String chip, String line) {
        boolean numbered = line.matches("\\d{1,4}");
        List<Description> chips;
        if (chip.startsWith("/") || chip.matches(PREFIX + "\\d+")) {
            int number = chip.startsWith("/") ? target(Path.of(chip)) : number(chip);
            if (numbered) {
                return new PinAddress(number, Integer.parseInt(line));
            }
            chips = List.of(describe(number));
        } else {
            chips = labelled(chip, line);
        }
        List<PinAddress> found = chips.stream()
                .flatMap(each -> IntStream.range(0, each.lineNames().size())
                        .filter(offset -> numbered
                                ? offset == Integer.parseInt(line)
                                : each.lineNames().get(offset).equals(line))
                        .mapToObj(offset -> new PinAddress(each.number(), offset)))
                .toList();
        if (found.size() == 1) {
            return found.get(0);
        }
        throw DeviceException.unusable(
                found.isEmpty()
                        ? noSuchLine(line, chips)
                        : ambiguous(chip.isEmpty() ? line : chip + ":" + line, found));
    }

    /** The numbers of the chips that are there. */
    public List<Integer> numbers() {
        return Stream.of(Objects.requireNonNullElse(dev.toFile().list(), new String[0]))
                .filter(name -> name.matches(PREFIX + "\\d{1,4}"))
                .map(GpioChips::number)
                .sorted()
                .toList();
    }

    /** Chips that this user may not open are passed over, as a udev rule may grant only the one that is needed. */
    private List<Description> labelled(String label, String line) {
        List<Description> all = new ArrayList<>();
        String obstacle = "";
        for (int number : numbers()) {
            try {
                all.add(describe(number));
            } catch (DeviceException e) {
                obstacle = "; " + e.getMessage();
            }
        }
        List<Description> chips = all.stream()
                .filter(each -> label.isEmpty() || each.label().equals(label))
                .toList();
        if (chips.isEmpty()) {
            throw DeviceException.unusable((label.isEmpty()
                            ? "no GPIO chip was found that has a line called " + Text.quote(line)
                            : "no GPIO chip has the label " + Text.quote(label))
                    + "; name the line as gpiochip0:17, or as <label>:17 with a label from gpiodetect"
                    + (all.isEmpty() ? "" : ": " + list(all)) + obstacle);
        }
        return chips;
    }

    private Description describe(int number) {
        Path file = dev.resolve(PREFIX + number);
        try (DeviceFile chip = DeviceFile.open(kernel.get(), file, "list the GPIO chips with gpiodetect")) {
            ByteBuffer info = Kernel.struct(CHIP_INFO_BYTES);
            ask(chip, GET_CHIP_INFO, info, file);
            List<String> names = new ArrayList<>();
            ByteBuffer line = Kernel.struct(LINE_INFO_BYTES);
            for (int offset = 0; offset < info.getInt(CHIP_LINES); offset++) {
                ask(chip, GET_LINE_INFO, line.put(0, new byte[LINE_INFO_BYTES]).putInt(LINE_OFFSET, offset), file);
                names.add(text(line, 0));
            }
            return new Description(number, text(info, CHIP_LABEL), names);
        }
    }

    private void ask(DeviceFile chip, int request, ByteBuffer answer, Path file) {
        int errno = -chip.ioctl(request, answer);
        if (errno > 0) {
            throw DeviceException.unusable(
                    file + " does not list its lines (" + kernel.get().describe(errno) + "); that takes Linux 5.10");
        }
    }

    private static int target(Path link) {
        String name;
        try {
            name = String.valueOf(link.toRealPath().getFileName());
        } catch (IOException dangling) {
            name = "";
        }
        if (!name.matches(PREFIX + "\\d{1,4}")) {
            throw DeviceException.unusable(
                    link + " is no link to a /dev/gpiochipN; check that the chip is there, and its udev rule");
        }
        return number(name);
    }

    private static String noSuchLine(String line, List<Description> chips) {
        List<String> names = chips.stream()
                .flatMap(each -> each.lineNames().stream())
                .filter(name -> !name.isEmpty())
                .toList();
        return "there is no line " + Text.quote(line) + " on " + list(chips) + "; "
                + (names.isEmpty() ? "" : "the nearest name is " + Text.quote(Text.nearest(line, names)) + ", and ")
                + "gpioinfo lists the lines, to be named as gpiochip0:17";
    }

    private static String ambiguous(String name, List<PinAddress> found) {
        return Text.quote(name) + " may be "
                + found.stream()
                        .limit(4)
                        .map(pin -> PREFIX + pin.chip() + ":" + pin.line())
                        .collect(Collectors.joining(" or "))
                + "; name the chip too, by its label or by a link that a udev rule makes, and the line by its number";
    }

    private static String list(List<Description> chips) {
        return chips.stream()
                .map(each -> PREFIX + each.number() + " " + Text.quote(each.label()))
                .collect(Collectors.joining(", "));
    }

    private static int number(String chipName) {
        return Integer.parseInt(chipName.substring(PREFIX.length()));
    }

    private static String text(ByteBuffer struct, int offset) {
        byte[] bytes = new byte[NAME_BYTES];
        struct.get(offset, bytes);
        return new String(bytes, StandardCharsets.UTF_8).split("\0", 2)[0];
    }
}
