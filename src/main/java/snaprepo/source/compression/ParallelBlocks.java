package snaprepo.source.compression;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import snaprepo.core.process.Workers;

/**
 * Decodes the independent blocks of a file ahead of its reader, and delivers them in order.
 *
 * <p>All files that are open share the threads and a quarter of the heap. A file whose share is one
 * thread is decoded on its reader's own.
 */
abstract class ParallelBlocks extends Shortcut {
  private static final Semaphore MEMORY_KIB = new Semaphore(Compression.MEMORY_LIMIT_KIB / 2);

  /** A part of the file that can be decoded by itself. */
  interface Block {
    /** Returns the most memory that decoding the block takes. */
    int memoryKib();

    /** Decodes the block, on any thread, and returns its content. */
    InputStream decode() throws IOException;

    /** Records that the content has been read. It is called for the blocks in their order. */
    void delivered() throws IOException;
  }

  private record Running(Block block, Future<InputStream> content) {}

  private final SharedThreads threads;
  private final Deque<Running> running = new ArrayDeque<>();

  /** A block that has been found, but for which there was no memory to decode it ahead. */
  private @Nullable Block waiting;

  private @Nullable Block current;
  private InputStream content = nullInputStream();
  private int heldKib;

  ParallelBlocks(int threads) {
    this.threads = new SharedThreads(threads);
  }

  /** Finds the next block. Returns null at the end, and at anything that is not understood. */
  abstract @Nullable Block next() throws IOException;

  @Override
  protected final int readBlock(byte[] into, int offset, int length) throws IOException {
    do {
      int count = content.read(into, offset, length);
      if (count > 0) {
        return count;
      }
    } while (advance());
    return -1;
  }

  /** Moves on to the content of the next block, and returns whether there is one. */
  private boolean advance() throws IOException {
    content = nullInputStream();
    MEMORY_KIB.release(heldKib);
    heldKib = 0;
    if (current != null) {
      current.delivered();
    }
    startMore();
    Running first = running.poll();
    if (first != null) {
      current = first.block();
      heldKib = first.block().memoryKib();
      content = Workers.await(first.content());
      startMore();
      return true;
    }
    current = waiting == null ? next() : waiting;
    waiting = null;
    if (current != null) {
      content = current.decode();
    }
    return current != null;
  }

  private void startMore() throws IOException {
    int share = threads.share();
    while (share > 1 && running.size() < share) {
      Block block = waiting == null ? next() : waiting;
      waiting = block;
      if (block == null || !MEMORY_KIB.tryAcquire(block.memoryKib())) {
        return;
      }
      waiting = null;
      running.add(new Running(block, Workers.start(block::decode)));
    }
  }

  /**
   * Gives the memory and threads back. Blocks that are being decoded run to their end, because an
   * interrupt would close the file.
   */
  @Override
  public final void close() {
    running.forEach(unwanted -> MEMORY_KIB.release(unwanted.block().memoryKib()));
    MEMORY_KIB.release(heldKib);
    threads.release();
  }
}
