package io.backlight.transport.pi4j.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.transport.pi4j.internal.kernel.Kernel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** GPIO character devices that can be unplugged, after which their descriptors stay dead, as the kernel's do. */
final class FakeGpioKernel implements Kernel {
    static final class Controller {
        final String label;
        final List<String> names;
        final Map<Integer, Boolean> driven = new HashMap<>();
        boolean forbidden;

        Controller(String label, List<String> names) {
            this.label = label;
            this.names = names;
        }
    }

    private record Opened(Controller controller, int line) {}

    private final Path dev;
    private final Map<Path, Controller> plugged = new HashMap<>();
    private final Map<Integer, Opened> descriptors = new HashMap<>();
    private int lastDescriptor;

    FakeGpioKernel(Path dev) {
        this.dev = dev;
    }

    Controller plug(int number, String label, String... names) throws IOException {
        Controller controller = new Controller(label, List.of(names));
        plugged.put(Files.createFile(dev.resolve("gpiochip" + number)), controller);
        return controller;
    }

    void unplug(int number) throws IOException {
        Files.delete(dev.resolve("gpiochip" + number));
        plugged.remove(dev.resolve("gpiochip" + number));
    }

    int openDescriptors() {
        return descriptors.size();
    }

    @Override
    public int open(Path file) {
        Controller controller = plugged.get(file);
        if (controller == null || controller.forbidden) {
            return controller == null ? -ENOENT : -EACCES;
        }
        descriptors.put(++lastDescriptor, new Opened(controller, -1));
        return lastDescriptor;
    }

    @Override
    public int ioctl(int descriptor, int request, int argument) {
        return -ENOTTY;
    }

    @Override
    public int ioctl(int descriptor, int request, ByteBuffer struct) {
        Opened opened = descriptors.get(descriptor);
        Controller controller = opened.controller();
        assertThat(struct.capacity()).as("the size in the request's number").isEqualTo((request >> 16) & 0x3FFF);
        if (!plugged.containsValue(controller)) {
            return -ENODEV;
        }
        switch (request & 0xFF) {
            case 0x01 -> struct.put(32, ascii(controller.label)).putInt(64, controller.names.size());
            case 0x05 -> struct.put(0, ascii(controller.names.get(struct.getInt(64))));
            case 0x07 -> {
                descriptors.put(++lastDescriptor, new Opened(controller, struct.getInt(0)));
                struct.putInt(588, lastDescriptor);
                if (struct.getLong(288) == 8) {
                    controller.driven.put(struct.getInt(0), struct.getLong(328) == 1);
                }
            }
            case 0x0E -> struct.putLong(0, 1);
            case 0x0F -> controller.driven.put(opened.line(), struct.getLong(0) == 1);
            default -> throw new AssertionError("unknown request " + request);
        }
        return 0;
    }

    @Override
    public void close(int descriptor) {
        assertThat(descriptors.remove(descriptor)).isNotNull();
    }

    @Override
    public int wordBytes() {
        return 8;
    }

    @Override
    public long addressOf(ByteBuffer struct) {
        throw new AssertionError("GPIO's structures hold no pointer");
    }

    @Override
    public String describe(int errno) {
        return "errno " + errno;
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
