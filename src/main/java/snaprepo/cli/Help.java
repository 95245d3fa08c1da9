package snaprepo.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import snaprepo.core.text.Text;

/** A command's help, from its picocli model: as text here, and as a manual page in the build. */
record Help(
    String summary,
    String synopsis,
    List<String> paragraphs,
    Map<String, List<Item>> sections,
    List<String> examples) {
  private static final int WIDTH = 79;
  private static final int COLUMN = 28;

  /** An option, argument or command, and what it means. */
  record Item(String term, String meaning) {}

  static String of(CommandLine commandLine) {
    return from(commandLine).text();
  }

  /**
   * Reads the help from a picocli model, in which each mixin is a section and the footer holds the
   * examples.
   */
  static Help from(CommandLine commandLine) {
    CommandSpec spec = commandLine.getCommandSpec();
    Map<String, List<Item>> sections = new LinkedHashMap<>();
    if (!(commandLine.getCommand() instanceof Subcommand)) {
      sections.put(
          "Commands",
          Commands.CURRENT.stream()
              .map(name -> new Item(name, from(Commands.parserFor(List.of(name))).summary))
              .toList());
    }
    List<OptionSpec> own = new ArrayList<>(spec.options());
    spec.mixins().values().forEach(mixin -> own.removeAll(mixin.options()));
    sections.put("Arguments", items(spec.positionalParameters()));
    sections.put("Options", items(own));
    spec.mixins().forEach((heading, mixin) -> sections.put(heading, items(mixin.options())));
    sections.values().removeIf(List::isEmpty);
    CommandLine.Model.UsageMessageSpec usage = spec.usageMessage();
    String original = Text.split(usage.customSynopsis()[0], '[').get(0).strip();
    UnaryOperator<String> renamed =
        line -> Commands.OLD.contains(spec.name()) ? line.replace(original, spec.name()) : line;

    return new Help(
        usage.header()[0],
        renamed.apply(usage.customSynopsis()[0]),
        List.of(usage.description()),
        sections,
        Stream.of(usage.footer()).map(renamed).toList());
  }

  private static List<Item> items(List<? extends ArgSpec> arguments) {
    List<Item> items = new ArrayList<>();
    for (ArgSpec argument : arguments) {
      String term = argument.paramLabel();
      if (argument instanceof OptionSpec option) {
        String value = option.arity().min() > 0 ? " " + term : "[=" + term + "]";
        term = String.join(", ", option.names()) + (option.arity().max() > 0 ? value : "");
      }
      if (!argument.hidden()) {
        items.add(new Item(term, String.join(" ", argument.description())));
      }
    }
    return items;
  }

  private String text() {
    StringBuilder out = new StringBuilder("Usage: " + synopsis + "\n\n" + wrap(summary, 0));
    paragraphs.forEach(paragraph -> out.append('\n').append(wrap(paragraph, 0)));
    sections.forEach(
        (heading, items) -> {
          out.append('\n').append(heading).append(":\n");
          int column =
              Math.min(
                  COLUMN,
                  items.stream().mapToInt(item -> item.term().length() + 4).max().orElse(0));
          for (Item item : items) {
            String term = "  " + item.term();
            out.append(term)
                .append(
                    term.length() + 2 > column
                        ? "\n" + " ".repeat(column)
                        : " ".repeat(column - term.length()));
            out.append(wrap(item.meaning(), column));
          }
        });
    out.append("\nExamples:\n");
    examples.forEach(example -> out.append("  ").append(example).append('\n'));
    return out.toString();
  }

  /** Wraps text to the help's width, and indents all lines but the first. */
  private static String wrap(String text, int indent) {
    return Text.wrap(text, WIDTH - indent, " ".repeat(indent)) + "\n";
  }
}
