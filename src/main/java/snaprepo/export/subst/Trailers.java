package snaprepo.export.subst;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.GitConfig;

/**
 * Expands {@code %(trailers)}, which stands for lines such as {@code Signed-off-by: ...} at the end
 * of a message.
 */
final class Trailers {
  static final String OPTIONS =
      "key=.*|(separator|key_value_separator)(=.*)?|(only|unfold|keyonly|valueonly)"
          + Options.SWITCH;

  private static final List<String> GITS_OWN =
      List.of("Signed-off-by: ", "(cherry picked from commit ");
  private static final String SCISSORS = " ------------------------ >8 ------------------------\n";

  private final String comment;
  private final Pattern start;

  /**
   * Maps each NAME of the config's {@code trailer.NAME.*} to the spelling of its key, which is
   * empty if none is set.
   */
  private final Map<String, String> configured = new LinkedHashMap<>();

  Trailers(GitConfig config) {
    String mark = config.get("core.commentstring", config.get("core.commentchar", "#"));
    comment = Bytes.of(mark.equalsIgnoreCase("auto") ? "#" : mark);
    String separators = Bytes.of(config.get("trailer.separators", ":")).replaceAll("\\W", "\\\\$0");
    start = Pattern.compile("([\\p{Alnum}-]+?[ \t]*?)[" + separators + "]");
    for (String key : config.keys()) {
      if (key.matches("trailer\\..+\\.(key|command|cmd|where|ifexists|ifmissing)")) {
        String name = key.substring(key.indexOf('.') + 1, key.lastIndexOf('.'));
        configured.putIfAbsent(
            Bytes.of(name), Bytes.of(config.get("trailer." + name + ".key", "")));
      }
    }
  }

  /** Formats the trailers of a message, whose lines are given from the subject on. */
  String format(List<String> message, Options options) {
    List<String> block = block(withoutTail(message));
    boolean verbatim =
        !options.isOn("only", "key")
            && options.all("key").isEmpty()
            && options.text("separator") == null
            && options.text("key_value_separator") == null
            && Stream.of("unfold", "keyonly", "valueonly").noneMatch(options::isOn);
    return verbatim ? String.join("", block) : reformat(block, options);
  }

  /** Filters the trailers and writes them anew, as the options ask. */
  private String reformat(List<String> block, Options options) {
    List<String> keys =
        options.all("key").stream()
            .map(key -> Bytes.lowerCase(key.replaceFirst(":$", "")))
            .toList();
    String separator = options.text("separator");
    boolean only = options.isOn("only", "key");
    StringBuilder out = new StringBuilder();
    for (String entry : entries(block)) {
      Matcher trailer = start.matcher(entry);
      String key = trailer.lookingAt() ? spelling(Bytes.trim(trailer.group(1))) : null;
      if (key == null && only) {
        continue;
      }
      if (key != null && !keys.isEmpty() && !keys.contains(Bytes.lowerCase(key))) {
        continue;
      }
      if (separator != null && !out.isEmpty()) {
        out.append(separator);
      }
      if (key == null) {
        out.append(entry);
        if (separator != null) {
          out.setLength(Bytes.trimEnd(out.toString()).length());
        }
      } else {
        out.append(pair(key, Bytes.trim(entry.substring(trailer.end())), options));
        if (separator == null) {
          out.append('\n');
        }
      }
    }
    return out.toString();
  }

  private static String pair(String key, String value, Options options) {
    List<String> parts = new ArrayList<>();
    if (!options.isOn("valueonly")) {
      parts.add(key);
    }
    if (!options.isOn("keyonly")) {
      parts.add(
          options.isOn("unfold") ? value.replaceAll("\n[" + Bytes.SPACES + "]*", " ") : value);
    }
    return String.join(options.text("key_value_separator", ": "), parts);
  }

  /**
   * Returns the message without the comments, empty lines and list of conflicts that git leaves at
   * its end.
   */
  private List<String> withoutTail(List<String> message) {
    int cut = message.indexOf(comment + SCISSORS);
    List<String> lines = cut < 0 ? message : message.subList(0, cut);
    int end = Math.min(1, lines.size());
    boolean conflicts = false;
    for (int i = 1; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.equals("Conflicts:\n")) {
        conflicts = true;
      } else if (!line.startsWith(comment)
          && !line.equals("\n")
          && !(conflicts && line.startsWith("\t"))) {
        conflicts = false;
        end = i + 1;
      }
    }
    return lines.subList(0, end);
  }

  /**
   * Returns the last paragraph, or no lines if that is the subject or does not look like trailers.
   */
  private List<String> block(List<String> lines) {
    int from = lines.size();
    while (from > 0
        && (Bytes.isBlank(lines.get(from - 1)) || lines.get(from - 1).startsWith(comment))) {
      from--;
    }
    while (from > 0 && !Bytes.isBlank(lines.get(from - 1))) {
      from--;
    }
    List<String> paragraph = lines.subList(from, lines.size());
    return from > 0 && areTrailers(paragraph) ? paragraph : List.of();
  }

  /**
   * Says whether git takes a paragraph for trailers. All its lines must be trailers, but a quarter
   * is enough if git itself wrote one of them or the config names one.
   */
  private boolean areTrailers(List<String> paragraph) {
    int trailers = 0;
    int others = 0;
    boolean known = false;
    boolean inTrailer = false;
    for (String line : paragraph) {
      Matcher trailer = start.matcher(line);
      boolean own = GITS_OWN.stream().anyMatch(line::startsWith);
      if (line.startsWith(comment) || Bytes.isBlank(line)) {
        inTrailer = false;
      } else if (own || trailer.lookingAt()) {
        known |= own || configuredAs(trailer.group(1)) != null;
        trailers++;
        inTrailer = true;
      } else if (!inTrailer || !Bytes.isSpace(line.charAt(0))) {
        others++;
        inTrailer = false;
      }
    }
    return trailers > 0 && others <= (known ? 3 * trailers : 0);
  }

  /** Joins each trailer with the indented lines that continue it. */
  private List<String> entries(List<String> block) {
    List<String> entries = new ArrayList<>();
    for (String line : block) {
      int last = entries.size() - 1;
      if (last >= 0
          && Bytes.isSpace(line.charAt(0))
          && start.matcher(entries.get(last)).lookingAt()) {
        entries.set(last, entries.get(last) + line);
      } else {
        entries.add(line);
      }
    }
    return entries;
  }

  private String spelling(String key) {
    String spelt = configuredAs(key.replaceFirst("-+$", ""));
    return spelt == null || spelt.isEmpty() ? key : spelt;
  }

  /**
   * Returns the configured spelling of a key, or null if the config does not know the key. As in
   * git, the key need only be the start of a configured name or spelling.
   */
  private @Nullable String configuredAs(String key) {
    return configured.entrySet().stream()
        .filter(
            entry ->
                Stream.of(entry.getKey(), entry.getValue())
                    .anyMatch(name -> Bytes.lowerCase(name).startsWith(Bytes.lowerCase(key))))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }
}
