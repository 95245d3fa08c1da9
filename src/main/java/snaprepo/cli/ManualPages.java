package snaprepo.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Run by the build: writes the manual pages and the shell completion from the picocli model. */
public final class ManualPages {
  private ManualPages() {}

  /** The one argument is the package's {@code share} folder. */
  public static void main(String[] args) throws IOException {
    Path pages = Files.createDirectories(Path.of(args[0], "man", "man1"));
    Path completions = Files.createDirectories(Path.of(args[0], "bash-completion", "completions"));
    CommandLine root = Commands.parserFor(List.of());
    for (String name : List.of("snaprepo", "git-snaprepo")) {
      Files.writeString(pages.resolve(name + ".1"), page(name, Help.from(root)));
    }
    for (String name : Commands.OLD) {
      CommandLine command = Commands.parserFor(List.of(name));
      Files.writeString(pages.resolve(name + ".1"), page(name, Help.from(command)));
      Files.writeString(completions.resolve(name), AutoComplete.bash(name, command));
    }
    for (String name : Commands.CURRENT) {
      CommandLine command = Commands.parserFor(List.of(name));
      Files.writeString(
          pages.resolve("snaprepo-" + name + ".1"), page("snaprepo-" + name, Help.from(command)));
      root.addSubcommand(name, command.setCommandName(name));
    }
    Files.writeString(completions.resolve("snaprepo"), AutoComplete.bash("snaprepo", root));
  }

  private static String page(String title, Help help) {
    List<String> lines = new ArrayList<>();
    lines.add(
        ".TH \""
            + title.toUpperCase(Locale.ROOT)
            + "\" 1 \"\" \"snaprepo "
            + Commands.version()
            + "\"");
    lines.addAll(
        List.of(
            ".nh",
            ".ad l",
            ".SH NAME",
            escape(title) + " \\- " + escape(help.summary()),
            ".SH SYNOPSIS",
            escape(help.synopsis()),
            ".SH DESCRIPTION"));
    help.paragraphs().forEach(paragraph -> lines.addAll(List.of(escape(paragraph), ".PP")));
    help.sections()
        .forEach(
            (heading, items) -> {
              lines.add(".SH " + heading.toUpperCase(Locale.ROOT));
              items.forEach(
                  item ->
                      lines.addAll(
                          List.of(
                              ".TP",
                              "\\fB" + escape(item.term()) + "\\fR",
                              escape(item.meaning()))));
            });
    lines.addAll(List.of(".SH EXAMPLES", ".nf"));
    help.examples().forEach(example -> lines.add(escape(example)));
    lines.addAll(List.of(".fi", ".SH SEE ALSO"));
    lines.add(
        escape(
            "snaprepo(1), "
                + Commands.CURRENT.stream()
                    .map(name -> "snaprepo-" + name + "(1)")
                    .collect(Collectors.joining(", "))));
    return String.join("\n", lines) + "\n";
  }

  /** The mark in front keeps a line that starts with a dot from being taken for a request. */
  private static String escape(String text) {
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
  }
}
