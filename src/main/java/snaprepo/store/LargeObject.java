package snaprepo.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.FutureTask;
import java.util.zip.Adler32;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.process.Workers;

/** Hashes and deflates an object that is too large for memory, in pieces and on several threads. */
final class LargeObject {
  private static final int PIECE = 1 << 20;
  private static final int PIECES_AHEAD = 8;
  private static final byte[] ZLIB_HEADER = {0x78, (byte) 0x9c};

  private LargeObject() {}

  /** Writes the content as one zlib stream, and returns the object's id. */
  static ObjectId deflate(
      int type, long size, InputStream in, OutputStream out, Zlib zlib, CompressionPool pool)
      throws IOException {
    MessageDigest digest = Sha1.start(type, size);
    Adler32 adler = new Adler32();
    Deque<FutureTask<byte[]>> pieces = new ArrayDeque<>();
    out.write(ZLIB_HEADER);
    for (long left = size; left > 0 || !pieces.isEmpty(); ) {
      if (left > 0 && pieces.size() < PIECES_AHEAD) {
        byte[] piece = new byte[(int) Math.min(left, PIECE)];
        Inserter.readFully(in, piece, piece.length);
        digest.update(piece);
        adler.update(piece);
        left -= piece.length;
        boolean last = left == 0;
        FutureTask<byte[]> task = new FutureTask<>(() -> zlib.deflatePiece(piece, last));
        pieces.add(task);
        pool.run(piece.length, task::run);
      } else if (pieces.element().isDone() || !pool.lendAHand()) {
        out.write(Workers.await(pieces.remove()));
      }
    }
    out.write(ByteBuffer.allocate(4).putInt((int) adler.getValue()).array());
    return ObjectId.fromRaw(digest.digest());
  }
}
