package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.io.BlockStream;
import snaprepo.core.text.Text;

/** A file that a tar stores without its holes, in a format of GNU or of Solaris. */
final class SparseFile {
  /** The offset and the length of each stored piece, in turn. */
  private final List<Long> map = new ArrayList<>();

  private long size;
  private boolean storesHoles;

  private SparseFile() {}

  /** Reads the map in a header of type S, and in the blocks that continue it. */
  static SparseFile fromGnu(TarHeader header, TarInput tar) throws IOException {
    SparseFile file = new SparseFile();
    file.size = header.number(483, 12);
    for (boolean more = file.addPieces(header, 386, 4); more; ) {
      byte[] block = tar.block();
      if (block.length < TarHeader.SIZE) {
        throw new EOFException();
      }
      more = file.addPieces(new TarHeader(block), 0, 21);
    }
    return file;
  }

  /**
   * Reads the map from the pax headers or from the start of the data. Returns null if the file is
   * not sparse.
   */
  static @Nullable SparseFile fromPax(TarExtensions pax, TarInput data) throws IOException {
    String holes = pax.get("SUN.holesdata");
    if (holes != null) {
      return fromSolaris(holes, data.left());
    }
    long size = pax.number("GNU.sparse.realsize", pax.number("GNU.sparse.size", -1));
    String listed = pax.get("GNU.sparse.map");
    long version = pax.number("GNU.sparse.major", 0);
    if (size < 0 && listed == null && version == 0) {
      return null;
    } else if (size < 0 || version > 1) {
      throw Unreadable.feature("an unknown format for sparse files");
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

  /**
   * Reads Solaris's map, which lists the offsets at which data and holes start in turn, up to the
   * end of the file.
   */
  private static SparseFile fromSolaris(String offsets, long stored) throws IOException {
    SparseFile file = new SparseFile();
    boolean hole = true;
    long data = 0;
    for (String number : Text.split(offsets.trim(), ' ')) {
      long end = TarExtensions.parse(number);
      if (end < file.size) {
        throw new IOException("the map of a sparse file is out of order");
      } else if (!hole) {
        file.add(file.size);
        file.add(end - file.size);
        data += end - file.size;
      }
      file.size = end;
      hole = !hole;
    }
    file.storesHoles = stored == file.size;
    if (!file.storesHoles && stored != data) {
      throw Unreadable.feature("an unknown form of Solaris's sparse files");
    }
    return file;
  }

  /** Adds the pieces that a block lists, and returns whether the next block lists more. */
  private boolean addPieces(TarHeader block, int start, int count) throws IOException {
    for (int at = start; at < start + 24 * count && block.at(at) != 0; at += 24) {
      add(block.number(at, 12));
      add(block.number(at + 12, 12));
    }
    return block.at(start + 24 * count) != 0;
  }

  /**
   * Reads the map at the start of the data. It is padded to whole blocks and has one number on each
   * line: first the count of pieces, then their offsets and lengths. A # starts a comment.
   */
  private void readMap(InputStream data) throws IOException {
    long wanted = -1;
    boolean comment = false;
    StringBuilder digits = new StringBuilder();
    while (map.size() != wanted) {
      byte[] block = Fields.readExactly(data, TarHeader.SIZE);
      for (int i = 0; i < block.length && map.size() != wanted; i++) {
        if (comment || block[i] == '#') {
          comment = block[i] != '\n';
          continue;
        } else if (block[i] != '\n' && digits.length() < 40) {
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
      throw Unreadable.largeSparseMap();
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
    if (!sound || (storesHoles ? size : total) != stored) {
      throw new IOException("the map of a sparse file does not fit its data");
    }
  }

  /** Returns the whole content, with zeros in the holes. */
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
          if (storesHoles) {
            stored.skipNBytes(count);
          }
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
