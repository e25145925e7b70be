package io.backlight.transport.sim.internal.board;

import io.backlight.support.log.Log;
import io.backlight.transport.sim.internal.config.BoardLayout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Keeps a board's state in a file of fixed slots: one for the bus and its muxes, then one for each chip. A change
 * rewrites only the slots concerned, which is quick enough to do within a transfer.
 */
public final class BoardStateFile implements AutoCloseable {
    private static final Log LOG = Log.of(BoardStateFile.class);
    private static final int MAGIC = 0x424C5349;
    private static final int FORMAT = 1;
    private static final int SLOT_BYTES = 128;

    private final Path path;
    private final BestEffortFile file;
    private final BoardWiring wiring;
    private final int layoutHash;
    private byte[] savedHead = new byte[0];
    private boolean whole;

    public BoardStateFile(Path path, BoardLayout layout, BoardWiring wiring) {
        this.path = path;
        this.wiring = wiring;
        layoutHash = layout.hardware().hashCode();
        file = new BestEffortFile(path, "the state of simulated bus " + layout.name());
    }

    /** Brings the board to the stored state. One stored for other hardware is ignored, as if the board were changed. */
    public void load() {
        try {
            ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(path));
            if (in.limit() < SLOT_BYTES || in.getInt() != MAGIC || in.getInt() != FORMAT) {
                LOG.warn(path + " is not simulator state of format " + FORMAT + "; the chips start from reset");
            } else if (in.getInt() == layoutHash
                    && in.limit() >= offset(wiring.chips().size())) {
                wiring.load(in);
                wiring.chips().forEach(mounted -> mounted.load(in.position(offset(mounted.index))));
                whole = true;
            }
        } catch (NoSuchFileException firstStart) {
            // The chips start from reset.
        } catch (IOException e) {
            LOG.warn("Cannot read " + path + ", so the chips start from reset: " + e);
        }
    }

    /** Mux selects are stored only along with a chip's change, so that polling writes nothing. */
    public void save(MountedChip mounted) {
        if (!whole) {
            saveAll();
            return;
        }
        ByteBuffer slot = ByteBuffer.allocate(SLOT_BYTES);
        mounted.save(slot);
        byte[] head = head();
        whole = file.writeAt(offset(mounted.index), slot.array())
                && (Arrays.equals(head, savedHead) || file.writeAt(0, head));
        savedHead = head;
    }

    @Override
    public void close() {
        saveAll();
        file.close();
    }

    private void saveAll() {
        savedHead = head();
        ByteBuffer all = ByteBuffer.allocate(offset(wiring.chips().size())).put(savedHead);
        wiring.chips().forEach(mounted -> mounted.save(all.position(offset(mounted.index))));
        whole = file.writeAt(0, all.array());
    }

    private byte[] head() {
        ByteBuffer head =
                ByteBuffer.allocate(SLOT_BYTES).putInt(MAGIC).putInt(FORMAT).putInt(layoutHash);
        wiring.save(head);
        return head.array();
    }

    private static int offset(int chipIndex) {
        return (chipIndex + 1) * SLOT_BYTES;
    }
}
