package snaprepo.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.source.ArchiveOptions;
import snaprepo.tree.Modes;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.TreeOptions;

/**
 * The options that decide what a snapshot holds, which {@code import}, {@code commit} and {@code
 * verify} share.
 */
final class ContentOptions {
  private final String defaultForEmpty;
  private final Setting emptyFolders;
  private final Setting ignores;
  private final Setting modes;
  private final Setting followLinks;
  private final Setting gitignore;
  private final Setting gitattributes;
  private final Setting keepAppleFiles;
  private final Setting zipEncoding;
  private final Setting bsdtar;
  private final Setting maxFileSize;

  ContentOptions(Section section, String defaultForEmpty) {
    this.defaultForEmpty = defaultForEmpty;
    ignores =
        section.option(
            "--ignore",
            "PATTERN",
            "Leave out what matches, at any depth, as a line of .gitignore does. Repeatable.");
    modes =
        section.option(
            "--modes",
            "keep|guess",
            "Keep the executable bits, or set them only on scripts and programs (default: keep).");
    emptyFolders =
        section.option(
            "--empty-dirs",
            "keep|drop",
            "Keep empty folders with an empty .gitignore in them, or drop them (default: "
                + defaultForEmpty
                + ").");
    followLinks = section.flag("--follow-links", "In folders, store what links point to.");
    gitignore = section.flag("--gitignore", "Leave out what the .gitignore files name.");
    gitattributes =
        section.flag(
            "--gitattributes",
            "Convert as git add would: line ends, encodings, and your filters, such as Git LFS.");
    keepAppleFiles = section.flag("--keep-apple-files", "Keep __MACOSX/ and ._NAME in archives.");
    zipEncoding =
        section.option(
            "--zip-encoding", "NAME", "Encoding of zip names that are not marked as UTF-8.");
    bsdtar = section.flag("--bsdtar", "Read rar, cab, iso, cpio and other formats with bsdtar.");
    maxFileSize = section.option("--max-file-size", "SIZE", "Refuse larger files (default: 16G).");
  }

  /** The patterns of {@code --ignore}. */
  List<String> ignores() {
    return ignores.each(
        pattern -> {
          if (pattern.isBlank() || pattern.startsWith("#") || pattern.contains("\n")) {
            throw new Failure(
                "'" + pattern + "' is no pattern",
                "give one line of a .gitignore, with \\ before a leading #");
          }
          return pattern;
        });
  }

  ReadOptions read(boolean allRules, int threads, Environment env) {
    return read(allRules, Modes.KEEP_UNASKED, threads, env);
  }

  ReadOptions read(boolean allRules, Modes usualModes, int threads, Environment env) {
    Set<ReadOptions.Rule> rules = new HashSet<>();
    if (allRules || gitignore.isOn()) {
      rules.add(ReadOptions.Rule.GITIGNORE);
    }
    if (allRules || gitattributes.isOn()) {
      rules.add(ReadOptions.Rule.GITATTRIBUTES);
    }
    TreeOptions tree =
        new TreeOptions(
            emptyFolders
                .or(defaultForEmpty, text -> Values.oneOf(text, "keep", "drop"))
                .equals("keep"),
            keepAppleFiles.isOn(),
            requireNonNullElse(maxFileSize.get(Values::size), Limits.FILE_SIZE),
            requireNonNullElse(
                modes.get(
                    text ->
                        Modes.valueOf(
                            Values.oneOf(text, "keep", "guess").toUpperCase(Locale.ROOT))),
                usualModes));
    return new ReadOptions(
        tree,
        followLinks.isOn(),
        new ArchiveOptions(zipEncoding.get(Values::charset), bsdtar.isOn() ? env : null, threads),
        rules,
        threads);
  }
}
