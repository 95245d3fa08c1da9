package snaprepo.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.BlockStream;
import snaprepo.core.Limits;
import snaprepo.core.Text;

/** A file that a tar stores without its holes, in GNU's old format or pax 0.0, 0.1 or 1.0. */
final class SparseFile {
  /** Offset and length of each stored piece, in turn. */
  private final List<Long> map = new ArrayList<>();

  private long size;

  private SparseFile() {}

  /** Reads the map in a header of type S, and in the blocks that continue it. */
  static SparseFile fromGnu(TarHeader header, InputStream tar) throws IOException {
    SparseFile file = new SparseFile();
    file.size = header.number(483, 12);
    for (boolean more = file.addPieces(header, 386, 4); more; ) {
      more = file.addPieces(new TarHeader(TarSource.readExactly(tar, TarHeader.SIZE)), 0, 21);
    }
    return file;
  }

  /**
   * Reads the map from the pax headers or the start of the data; null if the file is not sparse.
   */
  static @Nullable SparseFile fromPax(TarExtensions pax, InputStream data) throws IOException {
    long size = pax.number("GNU.sparse.realsize", pax.number("GNU.sparse.size", -1));
    String listed = pax.get("GNU.sparse.map");
    long version = pax.number("GNU.sparse.major", 0);
    if (size < 0 && listed == null && version == 0) {
      return null;
    } else if (size < 0 || version > 1) {
      throw new IOException("a sparse file is in an unknown format");
    }
    SparseFile file = new SparseFile();
    file.size = size;
    if (version == 1) {
      file.readMap(data);
    } else if (listed != null) {
      for (String number : Text.split(listed, ',')) {
        file.add(TarExtensions.parse(number));
      }
    }
    return file;
  }

  private boolean addPieces(TarHeader block, int start, int count) throws IOException {
    for (int at = start; at < start + 24 * count && block.at(at) != 0; at += 24) {
      add(block.number(at, 12));
      add(block.number(at + 12, 12));
    }
    return block.at(start + 24 * count) != 0;
  }

  /** Lines of numbers, padded to whole blocks: the count of pieces, then the map. */
  private void readMap(InputStream data) throws IOException {
    long wanted = -1;
    StringBuilder digits = new StringBuilder();
    while (map.size() != wanted) {
      byte[] block = TarSource.readExactly(data, TarHeader.SIZE);
      for (int i = 0; i < block.length && map.size() != wanted; i++) {
        if (block[i] != '\n' && digits.length() < 20) {
          digits.append((char) block[i]);
          continue;
        }
        long number = TarExtensions.parse(digits.toString());
        digits.setLength(0);
        if (wanted < 0) {
          wanted = 2 * number;
        } else {
          add(number);
        }
      }
    }
  }

  private void add(long number) throws IOException {
    if (map.size() >= Limits.HEADER_SIZE) {
      throw new IOException("the map of a sparse file is over the limit for a header");
    }
    map.add(number);
  }

  long size() {
    return size;
  }

  /** Checks that the pieces are in order, lie within the file, and add up to what is stored. */
  void check(long stored) throws IOException {
    long end = 0;
    long total = 0;
    boolean sound = map.size() % 2 == 0;
    for (int i = 0; sound && i < map.size(); i += 2) {
      sound = map.get(i) >= end && map.get(i + 1) <= size - map.get(i);
      end = map.get(i) + map.get(i + 1);
      total += map.get(i + 1);
    }
    if (!sound || total != stored) {
      throw new IOException("the map of a sparse file does not fit its data");
    }
  }

  /** The whole content, with zeros in the holes. */
  InputStream fill(InputStream stored) {
    return new BlockStream() {
      private long position;
      private int piece;

      @Override
      protected int readBlock(byte[] into, int offset, int length) throws IOException {
        while (piece < map.size() && position >= map.get(piece) + map.get(piece + 1)) {
          piece += 2;
        }
        long start = piece < map.size() ? map.get(piece) : size;
        int count;
        if (position == size) {
          return -1;
        } else if (position < start) {
          count = (int) Math.min(length, start - position);
          Arrays.fill(into, offset, offset + count, (byte) 0);
        } else {
          count =
              stored.read(
                  into, offset, (int) Math.min(length, start + map.get(piece + 1) - position));
        }
        position += count;
        return count;
      }
    };
  }
}
