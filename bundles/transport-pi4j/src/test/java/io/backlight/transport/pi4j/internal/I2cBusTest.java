package io.backlight.transport.pi4j.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.bus.BusException;
import io.backlight.api.config.Problem;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.pi4j.internal.access.HardwareAccess;
import io.backlight.transport.pi4j.internal.access.Pi4jAccess;
import io.backlight.transport.pi4j.internal.config.I2cAdapter;
import io.backlight.transport.pi4j.internal.kernel.JnaKernel;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class I2cBusTest {
    @TempDir
    Path dev;

    private final ManualLane lane = new ManualLane();
    private final FakeI2cKernel kernel = new FakeI2cKernel(8);
    private List<Problem> problems = List.of();
    private HardwareAccess platform;

    @AfterEach
    void close() {
        platform.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8})
    void makesSmbusCallsInTheLayoutOfEitherWordSize(int wordBytes) throws Exception {
        FakeI2cKernel sized = new FakeI2cKernel(wordBytes);
        I2cBus bus = bus(sized, "i2c-1");
        bus.writeByte(0x2C, 0x07, 0xC8);
        assertThat(bus.readByte(0x2C, 0x07)).isEqualTo(0xC8);
        bus.sendByte(0x2C, 0x80);
        assertThat(bus.receiveByte(0x2C)).isZero();
        assertThat(sized.transfers)
                .containsExactly(
                        "write size 2 command 7",
                        "read size 2 command 7",
                        "write size 1 command 128",
                        "read size 1 command 0");
        assertThat(sized.addressByDescriptor).hasSize(1);
        bus.close();
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasMessageContaining("stopped");
        assertThat(sized.addressByDescriptor).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "6,NO_ANSWER",
        "19,NO_ANSWER",
        "121,NO_ANSWER",
        "5,NO_ANSWER",
        "110,NO_ANSWER",
        "11,TRANSFER",
        "71,TRANSFER"
    })
    void tellsNoAnswerFromABrokenTransferAndGoesOn(int errno, BusException.Kind kind) throws Exception {
        I2cBus bus = bus(kernel, "i2c-1");
        kernel.transferErrno = errno;
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasFieldOrPropertyWithValue("kind", kind);
        assertThat(kernel.addressByDescriptor).isEmpty();
        kernel.transferErrno = 0;
        assertThat(bus.readByte(0x2C, 0)).isZero();
        assertThat(problems).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2,modprobe i2c-dev", "13,add the user to the group", "1,add the user to the group"})
    void anAdapterThatCannotBeOpenedIsAProblemUntilItCan(int errno, String remedy) throws Exception {
        kernel.openErrno = errno;
        I2cBus bus = bus(kernel, "i2c-1");
        assertThat(problems).singleElement().asString().contains("backlight.bus.i2c-b.cfg: device", "i2c-1", remedy);
        assertThatThrownBy(() -> bus.readByte(0x2C, 0))
                .hasFieldOrPropertyWithValue("kind", BusException.Kind.UNUSABLE)
                .hasMessageContaining(remedy);
        kernel.openErrno = 0;
        assertThat(bus.readByte(0x2C, 0)).isZero();
        lane.advance(Duration.ofSeconds(2));
        assertThat(problems).isEmpty();
    }

    @Test
    void anAdapterThatIsUnpluggedBecomesAProblem() throws Exception {
        I2cBus bus = bus(kernel, "i2c-1");
        bus.writeByte(0x2C, 0, 1);
        kernel.transferErrno = Kernel.ENODEV;
        kernel.openErrno = Kernel.ENOENT;
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasMessageContaining("nothing answers");
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasMessageContaining("does not exist");
        assertThat(problems).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 19, 108, 110})
    void theFirstFailureOfAnUnpluggedAdapterReleasesEveryAddress(int errno) throws Exception {
        I2cBus bus = bus(kernel, "i2c-1");
        kernel.answering.add(0x70);
        bus.sendByte(0x70, 1);
        bus.writeByte(0x2C, 0, 1);
        kernel.transferErrno = errno;
        kernel.openErrno = Kernel.ENOENT;

        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).isInstanceOf(BusException.class);

        assertThat(kernel.addressByDescriptor).isEmpty();
        kernel.transferErrno = 0;
        kernel.openErrno = 0;
        assertThat(bus.readByte(0x2C, 0)).isEqualTo(1);
    }

    @Test
    void anAdapterThatHasLostItsFileIsLetGoThoughItsTransfersStillWork() throws Exception {
        I2cBus bus = bus(kernel, "i2c-1");
        bus.writeByte(0x2C, 0, 1);
        kernel.openErrno = Kernel.ENOENT;

        lane.advance(Duration.ofSeconds(2));

        assertThat(kernel.addressByDescriptor).isEmpty();
        assertThat(problems).singleElement().asString().contains("does not exist");
    }

    @Test
    void anAddressThatADriverOwnsGetsNoTransferAndHarmsNoOther() throws Exception {
        I2cBus bus = bus(kernel, "i2c-1");
        bus.writeByte(0x2C, 0, 1);
        kernel.claimErrno = Kernel.EBUSY;
        assertThatThrownBy(() -> bus.writeByte(0x2D, 0, 2))
                .hasMessageContainingAll("a kernel driver owns address 0x2D", "1-002d");
        assertThat(bus.readByte(0x2C, 0)).isEqualTo(1);
        assertThat(kernel.addressByDescriptor).hasSize(1);
    }

    @Test
    void anAddressThatIsNoLongerUsedIsReleased() throws Exception {
        bus(kernel, "i2c-1").writeByte(0x2C, 0, 1);
        lane.advance(Duration.ofSeconds(2));
        assertThat(kernel.addressByDescriptor).hasSize(1);
        lane.advance(Duration.ofSeconds(2));
        assertThat(kernel.addressByDescriptor).isEmpty();
    }

    @Test
    void anAdapterWithoutByteTransfersIsRefused() {
        kernel.functions = 0x0008_0000;
        bus(kernel, "i2c-1");
        assertThat(problems).singleElement().asString().contains("cannot do SMBus Read Byte and Write Byte");
        assertThat(kernel.addressByDescriptor).isEmpty();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theRealCLibraryTellsAMissingFileFromOneThatIsNoAdapter() throws Exception {
        I2cBus bus = bus(new JnaKernel(), "panel");
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasMessageContaining("panel is no link to a /dev/i2c-N");
        Files.createSymbolicLink(dev.resolve("panel"), Files.createFile(dev.resolve("i2c-7")));
        assertThatThrownBy(() -> bus.readByte(0x2C, 0)).hasMessageContaining("i2c-7 is no I2C adapter");
        assertThatThrownBy(() -> platform.check(new I2cAdapter("c", dev.resolve("i2c-8"), 100, "")))
                .hasMessageContaining("i2c-8 does not exist");
    }

    private I2cBus bus(Kernel system, String device) {
        platform = new Pi4jAccess(() -> system, dev, dev, id -> Optional.empty());
        I2cBus bus = new I2cBus(
                new I2cAdapter("b", dev.resolve(device), 100, ""), lane, () -> platform, shown -> problems = shown);
        bus.start();
        return bus;
    }
}
