package snaprepo.cli;

import static java.util.Objects.requireNonNullElse;

import snaprepo.core.Environment;
import snaprepo.core.Limits;
import snaprepo.source.ArchiveOptions;
import snaprepo.tree.Modes;
import snaprepo.tree.TreeOptions;

/** The options that say how archives are read, which every command that takes sources has. */
final class ArchiveSettings {
  private final Setting keepAppleFiles;
  private final Setting zipEncoding;
  private final Setting bsdtar;
  private final Setting maxFileSize;

  ArchiveSettings(OptionSection section) {
    keepAppleFiles = section.flag("--keep-apple-files", "Keep __MACOSX/ and ._NAME in archives.");
    zipEncoding =
        section.option(
            "--zip-encoding", "NAME", "Encoding of zip names that are not marked as UTF-8.");
    bsdtar = section.flag("--bsdtar", "Read rar, cab, iso, cpio and other formats with bsdtar.");
    maxFileSize = section.option("--max-file-size", "SIZE", "Refuse larger files (default: 16G).");
  }

  TreeOptions tree(boolean keepEmptyFolders, Modes modes) {
    long largest = requireNonNullElse(maxFileSize.get(Values::size), Limits.FILE_SIZE);
    return new TreeOptions(keepEmptyFolders, keepAppleFiles.isOn(), largest, modes);
  }

  ArchiveOptions archives(int threads, Environment env) {
    return new ArchiveOptions(
        zipEncoding.get(Values::charset), bsdtar.isOn() ? env : null, threads);
  }
}
