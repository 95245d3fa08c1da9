package snaprepo.source;

import java.util.regex.Pattern;

/** What the name of a file says about it. */
final class ArchiveNames {
  private static final String PACKED = "(\\.(gz|bz2?|xz|lzma|zstd?|lz4?|z))*";
  private static final String TAR = "(tar|t[agx]z|tbz2?|tb2|tlz4?|tzst)" + PACKED;
  private static final String OURS = TAR + "(\\.7z)?|zip|jar|war|ear|whl|7z";
  private static final String FOREIGN =
      "rar|lha|lzh|cab|iso|xar|rpm|cpio" + PACKED + "|cpgz|tzo|tar\\.(lzo|lrz|grz)";

  private static final Pattern ENDING = ending(OURS + "|" + FOREIGN);
  private static final Pattern OUR_ENDING = ending(OURS);

  private ArchiveNames() {}

  private static Pattern ending(String choices) {
    return Pattern.compile("(?i)\\.(" + choices + ")$");
  }

  static String withoutEnding(String name) {
    return ENDING.matcher(name).replaceFirst("");
  }

  static String withoutCompression(String name) {
    return name.replaceFirst("(?i)(?<=.)" + PACKED + "$", "");
  }

  /**
   * Returns whether the name ends like a format that can be read, with bsdtar if that is allowed.
   */
  static boolean promisesArchive(String name, boolean bsdtar) {
    return (bsdtar ? ENDING : OUR_ENDING).matcher(name).find();
  }

  static boolean allowsPlainTar(String name) {
    return !promisesArchive(name, true) || ending("tar").matcher(name).find();
  }

  static boolean promisesTarInside(String name) {
    return ending(TAR + "\\.(7z|zip)").matcher(name).find();
  }

  /** Returns whether the name is one that zip, 7-Zip or split gives to a part of an archive. */
  static boolean isPart(String name) {
    return ending("z\\d\\d|(" + OURS + ")\\.(\\d{2,3}|a[a-z]|part-?\\d+)").matcher(name).find();
  }
}
