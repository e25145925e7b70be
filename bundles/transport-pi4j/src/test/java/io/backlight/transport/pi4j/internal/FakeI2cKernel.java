package io.backlight.transport.pi4j.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.transport.pi4j.internal.kernel.Kernel;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An i2c-dev with one chip at 0x2C, which reads each call as a kernel of the given word size would. */
final class FakeI2cKernel implements Kernel {
    private static final long HIGH_ADDRESS = 0xB6F0_0000L;

    final byte[] registers = new byte[256];
    final Map<Integer, Integer> addressByDescriptor = new HashMap<>();
    final List<String> transfers = new ArrayList<>();
    final Set<Integer> answering = new HashSet<>(Set.of(0x2C));
    int openErrno;
    int claimErrno;
    int transferErrno;
    long functions = 0x001E_0000;

    private final int wordBytes;
    private final Map<Long, ByteBuffer> memory = new HashMap<>();
    private int opened;

    FakeI2cKernel(int wordBytes) {
        this.wordBytes = wordBytes;
    }

    @Override
    public int open(Path file) {
        if (openErrno != 0) {
            return -openErrno;
        }
        addressByDescriptor.put(++opened, 0);
        return opened;
    }

    @Override
    public int ioctl(int descriptor, int request, int argument) {
        assertThat(request).as("I2C_SLAVE, and never I2C_SLAVE_FORCE").isEqualTo(0x0703);
        addressByDescriptor.replace(descriptor, argument);
        return -claimErrno;
    }

    @Override
    public int ioctl(int descriptor, int request, ByteBuffer call) {
        if (request == 0x0705) {
            assertThat(call.capacity()).isEqualTo(wordBytes);
            call.putInt(0, (int) functions);
            return 0;
        }
        assertThat(List.of(request, call.capacity())).containsExactly(0x0720, wordBytes == 4 ? 12 : 16);
        if (transferErrno != 0 || !answering.contains(addressByDescriptor.get(descriptor))) {
            return transferErrno != 0 ? -transferErrno : -ENXIO;
        }
        ByteBuffer data = memory.get(wordBytes == 4 ? Integer.toUnsignedLong(call.getInt(8)) : call.getLong(8));
        boolean read = call.get(0) == 1;
        int command = call.get(1) & 0xFF;
        transfers.add((read ? "read" : "write") + " size " + call.getInt(4) + " command " + command);
        if (read) {
            data.put(0, registers[command]);
        } else {
            registers[command] = data.get(0);
        }
        return 0;
    }

    @Override
    public void close(int descriptor) {
        assertThat(addressByDescriptor.remove(descriptor))
                .as("a descriptor is closed once")
                .isNotNull();
    }

    @Override
    public int wordBytes() {
        return wordBytes;
    }

    @Override
    public long addressOf(ByteBuffer struct) {
        long address = (wordBytes == 4 ? HIGH_ADDRESS : HIGH_ADDRESS << 16) + 64L * memory.size();
        memory.put(address, struct);
        return address;
    }

    @Override
    public String describe(int errno) {
        return "errno " + errno;
    }
}
