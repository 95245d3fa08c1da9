package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** Writes the manual pages during the build, from the commands' help and the pages in docs. */
public final class ManualPages {
  /** The folder of docs that holds the topics. */
  private static final String REFERENCE = "reference";

  /** Maps each manual page to the pages of the reference that it includes. */
  private static final Map<String, List<String>> TOPICS =
      Map.of(
          "snaprepo",
          List.of(
              "terms", "running", "content", "repositories", "formats", "windows", "old-commands"),
          "snaprepo-import",
          List.of("import", "series", "history", "copies", "patches"),
          "snaprepo-update",
          List.of("update"),
          "snaprepo-plan",
          List.of("plan"),
          "snaprepo-verify",
          List.of("verify"),
          "snaprepo-compare",
          List.of("compare"),
          "snaprepo-commit",
          List.of("commit"),
          "snaprepo-export",
          List.of("export"),
          "snaprepo-archive",
          List.of("archive"));

  private final Path docs;
  private final Path plain;
  private final Path compressed;

  private ManualPages(Path docs, Path plain, Path compressed) {
    this.docs = docs;
    this.plain = plain;
    this.compressed = compressed;
  }

  /**
   * Writes all pages. The arguments are the docs folder, the folder for the plain pages, and the
   * folder for the gzipped ones of the Debian package.
   */
  public static void main(String[] args) throws IOException {
    ManualPages pages =
        new ManualPages(
            Path.of(args[0]),
            Files.createDirectories(Path.of(args[1])),
            Files.createDirectories(Path.of(args[2])));
    pages.write("snaprepo", "");
    pages.write("git-snaprepo", "");
    for (String command : Commands.CURRENT) {
      pages.write("snaprepo-" + command, command);
    }
    for (String command : Commands.OLD) {
      pages.write(command, command);
    }
  }

  private void write(String title, String command) throws IOException {
    Help help = Help.from(Commands.parserFor(List.of(command)));
    // The first line tells man to run the table preprocessor, tbl.
    List<String> lines = new ArrayList<>(List.of("'\\\" t"));
    lines.add(
        ".TH \""
            + title.toUpperCase(Locale.ROOT)
            + "\" 1 \"\" \"snaprepo "
            + Commands.version()
            + "\"");
    lines.addAll(usage(title, help));
    List<String> topics = TOPICS.getOrDefault(title, List.of());
    for (String topic : topics) {
      lines.addAll(
          Roff.of(
              Files.readString(docs.resolve(REFERENCE).resolve(topic + ".md")),
              link -> reference(link, topics)));
    }
    lines.add(".SH SEE ALSO");
    lines.add(
        Roff.line(
            Stream.concat(
                    Stream.of("snaprepo"),
                    Commands.CURRENT.stream().map(name -> "snaprepo-" + name))
                .filter(other -> !other.equals(title))
                .collect(Collectors.joining("(1), ", "", "(1)"))));
    byte[] page = (String.join("\n", lines) + "\n").getBytes(UTF_8);
    Files.write(plain.resolve(title + ".1"), page);
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(compressed.resolve(title + ".1.gz")))) {
      out.write(page);
    }
  }

  private static List<String> usage(String title, Help help) {
    List<String> lines = new ArrayList<>(List.of(".nh", ".ad l"));
    lines.addAll(List.of(".SH NAME", title + " \\- " + Roff.line(help.summary())));
    lines.addAll(List.of(".SH SYNOPSIS", Roff.line(help.synopsis()), ".SH DESCRIPTION"));
    help.paragraphs().forEach(paragraph -> lines.addAll(List.of(".PP", Roff.line(paragraph))));
    lines.addAll(List.of(".SH EXAMPLES", ".nf"));
    help.examples().forEach(example -> lines.add(Roff.line(example)));
    lines.add(".fi");
    help.sections()
        .forEach(
            (heading, items) -> {
              lines.add(".SH " + heading.toUpperCase(Locale.ROOT));
              for (Help.Item item : items) {
                lines.addAll(
                    List.of(
                        ".TP",
                        "\\fB" + Roff.line(item.term()) + "\\fR",
                        Roff.line(item.meaning())));
              }
            });
    return lines;
  }

  /**
   * Tells the reader where a link leads: to the manual page that includes its topic, or else to its
   * file or address. Returns an empty string if the topic is on this page.
   */
  private static String reference(String link, List<String> here) {
    String file = link.replaceFirst("#.*", "");
    String topic = file.replaceFirst("\\.md$", "");
    if (link.contains("://")) {
      return link;
    } else if (file.isEmpty() || here.contains(topic)) {
      return "";
    }
    return TOPICS.entrySet().stream()
        .filter(page -> page.getValue().contains(topic))
        .map(page -> page.getKey() + "(1)")
        .sorted()
        .findFirst()
        .orElse(Path.of("docs", REFERENCE, file).normalize().toString().replace('\\', '/'));
  }
}
