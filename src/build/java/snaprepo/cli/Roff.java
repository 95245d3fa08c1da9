package snaprepo.cli;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.Code;
import org.commonmark.node.Emphasis;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Link;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.OrderedList;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.StrongEmphasis;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** Turns a page of Markdown into sections of a manual page, written in roff. */
final class Roff {
  /** The width, in characters, beyond which the cells of a table's column are wrapped. */
  private static final int NARROW = 24;

  private static final Map<Integer, String> GLYPHS =
      Map.of(
          (int) '\\',
          "\\e",
          (int) '-',
          "\\-",
          (int) '\'',
          "\\(aq",
          (int) '"',
          "\\(dq",
          (int) '`',
          "\\(ga",
          (int) '^',
          "\\(ha",
          (int) '~',
          "\\(ti");

  private final UnaryOperator<String> reference;
  private final List<String> lines = new ArrayList<>();

  private Roff(UnaryOperator<String> reference) {
    this.reference = reference;
  }

  /**
   * Returns the lines of roff for a page. {@code reference} turns a link's destination into the
   * text that follows the link in brackets, or into an empty string if nothing should follow.
   */
  static List<String> of(String markdown, UnaryOperator<String> reference) {
    Roff roff = new Roff(reference);
    Parser parser = Parser.builder().extensions(List.of(TablesExtension.create())).build();
    children(parser.parse(markdown)).forEach(roff::block);
    return roff.lines;
  }

  /**
   * Returns text as a line of roff. The invisible mark in front keeps a leading dot from being read
   * as a command.
   */
  static String line(String text) {
    return "\\&" + escape(text);
  }

  /**
   * Escapes text for roff, which would otherwise turn ASCII quotes and hyphens into typographic
   * ones that cannot be pasted into a shell.
   */
  private static String escape(String text) {
    return text.codePoints()
        .mapToObj(
            c ->
                c < 0x80
                    ? GLYPHS.getOrDefault(c, Character.toString(c))
                    : String.format("\\[u%04X]", c))
        .collect(Collectors.joining());
  }

  private static List<Node> children(Node parent) {
    return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNext).toList();
  }

  private void add(String... more) {
    lines.addAll(List.of(more));
  }

  private void block(Node node) {
    if (node instanceof Heading heading) {
      boolean top = heading.getLevel() == 1;
      add(top ? ".SH" : ".SS", line(top ? plain(node).toUpperCase(Locale.ROOT) : plain(node)));
    } else if (node instanceof Paragraph) {
      add(".PP", "\\&" + inline(node));
    } else if (node instanceof FencedCodeBlock code) {
      code(code.getLiteral());
    } else if (node instanceof IndentedCodeBlock code) {
      code(code.getLiteral());
    } else if (node instanceof ListBlock list) {
      list(list);
    } else if (node instanceof TableBlock) {
      table(
          children(node).stream()
              .flatMap(part -> children(part).stream())
              .map(Roff::children)
              .toList());
    } else if (node instanceof BlockQuote) {
      indented(children(node));
    } else {
      throw new IllegalArgumentException("a manual page cannot show " + node);
    }
  }

  private void indented(List<Node> blocks) {
    if (!blocks.isEmpty()) {
      add(".RS 4");
      blocks.forEach(this::block);
      add(".RE");
    }
  }

  private void code(String text) {
    add(".PP", ".RS 4", ".nf");
    text.lines().map(Roff::line).forEach(lines::add);
    add(".fi", ".RE");
  }

  private void list(ListBlock list) {
    int number = list instanceof OrderedList ordered ? ordered.getMarkerStartNumber() : 0;
    for (Node item : children(list)) {
      add(".IP " + (list instanceof OrderedList ? number + "." : "\\(bu") + " 4");
      List<Node> blocks = children(item);
      if (item.getFirstChild() instanceof Paragraph first) {
        add("\\&" + inline(first));
        blocks = blocks.subList(1, blocks.size());
      }
      indented(blocks);
      number++;
    }
  }

  /**
   * Writes a table for the tbl preprocessor. The column with the most text gets the width that the
   * others leave.
   */
  private void table(List<List<Node>> rows) {
    List<List<String>> columns =
        IntStream.range(0, rows.get(0).size())
            .mapToObj(column -> rows.stream().map(row -> plain(row.get(column))).toList())
            .toList();
    List<String> fullest =
        Collections.max(columns, Comparator.comparingInt(cells -> String.join("", cells).length()));
    String format =
        columns.stream()
            .map(cells -> cells.equals(fullest) ? "lx" : "lw(" + width(cells) + "n)")
            .collect(Collectors.joining(" "));
    add(".PP", ".TS", "nokeep;", format.replace("l", "lB"), format + ".");
    for (List<Node> row : rows) {
      add(
          row.stream()
              .map(cell -> "T{\n\\&" + inline(cell) + "\nT}")
              .collect(Collectors.joining("\t")));
      if (row.equals(rows.get(0))) {
        add("_");
      }
    }
    add(".TE");
  }

  /**
   * Returns a column's width, which fits each of its short cells and each word of its long ones.
   */
  private static int width(List<String> cells) {
    int width = 1;
    for (String cell : cells) {
      width = Math.max(width, Math.min(NARROW, cell.length()));
      for (String word : cell.split(" ", 0)) {
        width = Math.max(width, word.length());
      }
    }
    return width;
  }

  private String inline(Node node) {
    String inner = children(node).stream().map(this::inline).collect(Collectors.joining());
    if (node instanceof Code || node instanceof StrongEmphasis) {
      return "\\fB" + escape(plain(node)) + "\\fR";
    } else if (node instanceof Emphasis) {
      return "\\fI" + inner + "\\fR";
    } else if (node instanceof Link link) {
      String where = reference.apply(link.getDestination());
      return inner + (where.isEmpty() ? "" : escape(" [" + where + "]"));
    }
    return node.getFirstChild() == null ? escape(plain(node)) : inner;
  }

  private static String plain(Node node) {
    if (node instanceof Text text) {
      return text.getLiteral();
    } else if (node instanceof Code code) {
      return code.getLiteral();
    } else if (node instanceof HtmlInline html) {
      return html.getLiteral();
    } else if (node instanceof SoftLineBreak || node instanceof HardLineBreak) {
      return " ";
    }
    return children(node).stream().map(Roff::plain).collect(Collectors.joining());
  }
}
