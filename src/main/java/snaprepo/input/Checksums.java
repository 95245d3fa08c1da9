package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Workers;
import snaprepo.source.Archives;

/** Checks archives against the checksum files beside them. */
public final class Checksums {
  private static final Map<Integer, String> BY_LENGTH =
      Map.of(32, "MD5", 40, "SHA-1", 56, "SHA-224", 64, "SHA-256", 96, "SHA-384", 128, "SHA-512");

  /** Matches the names of lists that hold MD5 or SHA sums, whose length tells the algorithm. */
  private static final Pattern CHECKABLE =
      Pattern.compile(
          "(?i).*\\.(md5|sha(1|224|256|384|512)?|(md5|sha(1|224|256|384|512)?|check)?sums?)(\\.txt)?|.*(md5|sha(1|224|256|384|512)?|check)sums?\\d*([-._].*)?");

  /** An archive that does not match its sum in a checksum file. */
  public record Mismatch(Path archive, Path list) {}

  private record Claim(Path archive, String sum, Path list) {}

  private Checksums() {}

  /** Checks each archive against the lists that name it, and warns of each mismatch. */
  public static List<Mismatch> check(
      List<Path> lists, List<Path> archives, int threads, Listener listener) throws IOException {
    Map<Path, Path> known = new HashMap<>();
    archives.forEach(archive -> known.put(archive.normalize(), archive));
    List<Claim> claims = new ArrayList<>();
    for (Path list : lists) {
      if (CHECKABLE.matcher(DiskPaths.name(list)).matches()) {
        claims.addAll(claims(list, known, listener));
      }
    }
    List<Mismatch> mismatches = new ArrayList<>();
    Workers.forEach(
        claims,
        threads,
        claim -> digest(claim.archive(), requireNonNull(BY_LENGTH.get(claim.sum().length()))),
        (claim, sum) -> {
          if (!sum.equalsIgnoreCase(claim.sum())) {
            mismatches.add(new Mismatch(claim.archive(), claim.list()));
            listener.warn(
                Topic.CHECKSUMS,
                String.format(
                    "%s does not have the checksum in %s; get a fresh copy of both",
                    DiskPaths.text(claim.archive()), DiskPaths.text(claim.list())));
          }
        });
    return mismatches;
  }

  private static List<Claim> claims(Path list, Map<Path, Path> known, Listener listener) {
    // A file named foo.tar.gz.md5 is about foo.tar.gz, whatever name stands in it.
    String stem = ChecksumFile.subject(list);
    Path owner = known.get(list.resolveSibling(DiskPaths.of(stem)).normalize());
    List<ChecksumFile.Sum> sums =
        ChecksumFile.read(list).sums().stream()
            .filter(sum -> BY_LENGTH.containsKey(sum.hex().length()))
            .toList();
    List<Claim> claims = new ArrayList<>();
    for (ChecksumFile.Sum sum : sums) {
      String named = sum.file().isEmpty() ? stem : sum.file();
      Path archive = owner != null && sums.size() == 1 ? owner : find(named, list, known);
      if (archive != null) {
        claims.add(new Claim(archive, sum.hex(), list));
      }
    }
    if (owner != null && claims.isEmpty()) {
      listener.warn(
          Topic.CHECKSUMS,
          DiskPaths.text(list) + " holds no checksum of " + stem + ", so that is not checked");
    }
    return claims;
  }

  /**
   * Finds the archive that a line of a list names: by its path from the list, else by its file
   * name, else as the only archive of the release that the list is named after.
   */
  private static @Nullable Path find(String written, Path list, Map<Path, Path> known) {
    String file =
        written.substring(Math.max(written.lastIndexOf('/'), written.lastIndexOf('\\')) + 1);
    boolean foreign =
        written.startsWith("/") || !DiskPaths.exists(list.resolveSibling(""), written);
    Path named =
        DiskPaths.ifLegal(list.resolveSibling(""), foreign ? file : written)
            .map(path -> known.get(path.normalize()))
            .orElse(null);
    if (named != null || !DiskPaths.name(list).startsWith(written + ".")) {
      return named;
    }
    List<Path> same =
        known.values().stream()
            .filter(
                archive ->
                    archive.resolveSibling("").equals(list.resolveSibling(""))
                        && Archives.withoutEnding(DiskPaths.name(archive)).equals(file))
            .toList();
    return same.size() == 1 ? same.get(0) : null;
  }

  /** Returns the file's checksum in lower-case hexadecimal. */
  public static String digest(Path file, String algorithm) {
    try {
      return digest(Content.of(file), algorithm);
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }

  /** Returns the content's checksum in lower-case hexadecimal. */
  public static String digest(Content content, String algorithm) throws IOException {
    try (InputStream in = content.open()) {
      MessageDigest digest = MessageDigest.getInstance(algorithm);
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = in.read(buffer)) > 0; ) {
        digest.update(buffer, 0, count);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new Failure(
          "this Java has no " + algorithm, "use another, or remove the checksum file", e);
    }
  }
}
