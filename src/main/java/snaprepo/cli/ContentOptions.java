package snaprepo.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import snaprepo.core.Limits;
import snaprepo.job.ReadOptions;
import snaprepo.tree.TreeOptions;

/** What a snapshot holds, for {@code import}, {@code commit} and {@code verify}. */
final class ContentOptions {
  @Option(
      names = "--empty-dirs",
      paramLabel = "keep|drop",
      description =
          "Put an empty .gitignore in empty folders (default of import), or drop them (default of"
              + " commit).")
  private @Nullable String emptyFolders;

  @Option(names = "--follow-links", description = "In folders, store what links point to.")
  private boolean followLinks;

  @Option(names = "--gitignore", description = "Leave out what the .gitignore files name.")
  private boolean gitignore;

  @Option(
      names = "--gitattributes",
      description =
          "Convert as git add would: line ends, encodings, and your filters, such as Git LFS.")
  private boolean gitattributes;

  @Option(names = "--keep-apple-files", description = "Keep __MACOSX/ and ._NAME in archives.")
  private boolean keepAppleFiles;

  @Option(
      names = "--zip-encoding",
      paramLabel = "NAME",
      description = "Encoding of zip names that are not marked as UTF-8.")
  private @Nullable String zipEncoding;

  @Option(
      names = "--max-file-size",
      paramLabel = "SIZE",
      description = "Refuse larger files (default: 16G).")
  private @Nullable String maxFileSize;

  void turnOnGitRules() {
    gitignore = true;
    gitattributes = true;
  }

  ReadOptions read(String defaultForEmptyFolders, int threads) {
    String empty =
        Values.of(
            "--empty-dirs",
            requireNonNullElse(emptyFolders, defaultForEmptyFolders),
            text -> Values.oneOf(text, "keep", "drop"));
    long limit =
        requireNonNullElse(
            Values.optional("--max-file-size", maxFileSize, Values::size), Limits.FILE_SIZE);
    Set<ReadOptions.Rule> rules = new HashSet<>();
    if (gitignore) {
      rules.add(ReadOptions.Rule.GITIGNORE);
    }
    if (gitattributes) {
      rules.add(ReadOptions.Rule.GITATTRIBUTES);
    }
    return new ReadOptions(
        new TreeOptions(empty.equals("keep"), keepAppleFiles, limit),
        followLinks,
        Values.optional("--zip-encoding", zipEncoding, Values::charset),
        rules,
        threads);
  }
}
