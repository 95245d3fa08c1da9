package snaprepo.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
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
  private final ArchiveSettings archives;

  ContentOptions(OptionSection section, String defaultForEmpty) {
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
    archives = new ArchiveSettings(section);
  }

  /** Returns the patterns of {@code --ignore}. */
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

  /** Returns the options for reading. With {@code allRules}, both of git's rules apply unasked. */
  ReadOptions read(boolean allRules, Modes usualModes, int threads, Environment env) {
    Set<ReadOptions.Rule> rules = new HashSet<>();
    if (allRules || gitignore.isOn()) {
      rules.add(ReadOptions.Rule.GITIGNORE);
    }
    if (allRules || gitattributes.isOn()) {
      rules.add(ReadOptions.Rule.GITATTRIBUTES);
    }
    String empty = emptyFolders.or(defaultForEmpty, text -> Values.oneOf(text, "keep", "drop"));
    Modes chosen = modes.get(text -> Values.constant(text, List.of(Modes.KEEP, Modes.GUESS)));
    TreeOptions tree = archives.tree(empty.equals("keep"), requireNonNullElse(chosen, usualModes));
    return new ReadOptions(
        tree, followLinks.isOn(), archives.archives(threads, env), rules, threads);
  }
}
