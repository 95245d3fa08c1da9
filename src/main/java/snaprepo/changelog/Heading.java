package snaprepo.changelog;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line that may be a heading. {@link Outline} decides whether it starts a release.
 *
 * @param line the index of the line
 * @param bodyLine the index of the first line after the heading and its underline
 * @param markup the indent, the signs before the text, and the character of the underline
 * @param name the words before the version that are not usual in headings, such as a project's name
 * @param version in the spelling of {@link #comparable}; empty in a heading such as "Bug fixes"
 * @param date as written, or empty
 */
record Heading(
    int line, int bodyLine, Style style, String markup, String name, String version, String date) {

  /** How a line is set off, with the clearest way first. */
  enum Style {
    /** The line is underlined, or starts with signs such as {@code ##} or {@code ==}. */
    MARKED,
    /** The line has no markup. */
    PLAIN,
    /** The line starts like an item of a list, as the headings of a GNU NEWS file do. */
    BULLET
  }

  /** A row of one sign, which underlines a heading or separates two sections. */
  static final Pattern RULE = Pattern.compile("\\s*+([-=~*_^+#])\\1{2,}+\\s*+");

  /** The version of "Unreleased" and "Changes since 1.0", which end a section but start none. */
  static final String UNNUMBERED = "?";

  /** Longer lines are not headings. The limit also bounds the work of each pattern. */
  private static final int LONGEST = 300;

  private static final Pattern MARKUP = Pattern.compile("[ \\t]*(?:##+|==+|[-*+#=]+(?= ))?");
  private static final Pattern LINK = Pattern.compile("\\]\\([^)]*\\)|https?://\\S+|<[^<>]*>");
  private static final Pattern REFERENCE =
      Pattern.compile("\\s*+\\[[^\\]]++\\]:\\s*+\\S++\\s*+(?:\".*)?");
  private static final Pattern DECORATION = Pattern.compile("[*`\\[\\]]|\\b_+|_+\\b");
  private static final String SUFFIX =
      "(?:[-._~+]?[a-z0-9]++)*+(?: \\(?(?:alpha|beta|rc|pre|preview|release candidate|patch)"
          + "(?: ?\\d+)?\\b)?";

  /** A version with dots or underscores, or a whole number that is called a version. */
  private static final Pattern DOTTED =
      Pattern.compile(
          "(?<![\\w.])(?:v\\.?|r)?(\\d++(?:[._]\\d|(?<=(?:\\bv|version |release )\\d{1,9}))"
              + SUFFIX
              + ")");

  private static final Pattern UNDOTTED = Pattern.compile("(?<![\\w.])[vr]?(\\d++" + SUFFIX + ")");

  /** Words which say that the version after them is an earlier release. */
  private static final Pattern OLDER =
      Pattern.compile("\\b(?:since|from|between|after|before|prior)\\b");

  private static final Pattern ONWARD = Pattern.compile(" ?(?:and|to|(-+>|→)) ?");
  private static final Pattern USUAL_WORDS =
      Pattern.compile(
          "\\b(?:change[sd]?|changelog|news?|notes?|noteworthy|notable|major|overview|summary|user"
              + "|visible|versions?|ver|released?|revision|what.?s|what|is|in|for|of|the|with|since"
              + "|from|between|after|before|prior|to|stable|final|on)\\b|[^\\p{L}\\d]");
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");
  private static final Pattern CALENDAR = Pattern.compile("\\d{4}[-.]\\d+[-.]\\d+");
  private static final Pattern NEEDLESS =
      Pattern.compile(
          "^v(?=\\d)|[-._](?:stable|final|release|ga)$|[-._~ (]+(?=[a-z])|(?<=[a-z])[-._~ ]");
  private static final Pattern UNRELEASED = Pattern.compile("\\W*unreleased\\W*");

  /** What may follow the version on a line without markup. A NUL stands where the date was. */
  private static final Pattern REMARK =
      Pattern.compile(
          "[ ),.]*(?:"
              + String.join(
                  "|",
                  "(?:\\w+ ){0,2}(?:release|\0.*)",
                  "released|stable|final",
                  "since .*",
                  "and \\S+ \0",
                  "[-–—:/(|\"].*",
                  "[a-z]+; urgency.*")
              + ")?[.:]?");

  /** The first line of an entry in a ChangeLog that lists every commit. */
  private static final Pattern COMMIT = Pattern.compile("\\d{4}-\\d\\d-\\d\\d\\s.*");

  /** Reads the line at an index. The version that is sought says whether versions have dots. */
  static Optional<Heading> at(List<String> lines, int index, String sought) {
    String line = lines.get(index);
    if (line.length() > LONGEST || line.isBlank() || RULE.matcher(line).matches()) {
      return Optional.empty();
    }
    Matcher signs = MARKUP.matcher(line);
    String markup = signs.lookingAt() ? signs.group() : "";
    String rest = line.substring(markup.length());
    Style style = markup.isBlank() ? Style.PLAIN : Style.BULLET;
    int bodyLine = index + 1;
    if (markup.startsWith("#") || markup.startsWith("=")) {
      style = Style.MARKED;
    }
    if (bodyLine < lines.size() && RULE.matcher(lines.get(bodyLine)).matches()) {
      if (style == Style.PLAIN && (isSetOff(lines, index) || markup.isEmpty())) {
        style = Style.MARKED;
        markup = "underlined " + lines.get(bodyLine).strip().charAt(0);
      }
      bodyLine++;
    }
    if (style != Style.MARKED && !mayBeHeading(lines, index, markup)) {
      return Optional.empty();
    }
    return read(new Heading(index, bodyLine, style, markup, "", "", ""), words(rest), sought);
  }

  /** Returns whether a line without a heading's markup stands where a heading could. */
  private static boolean mayBeHeading(List<String> lines, int index, String markup) {
    String line = lines.get(index);
    if (line.chars().noneMatch(Character::isDigit) && !line.contains("nreleased")) {
      return false;
    } else if (line.contains("](#") || isReference(line)) {
      return false;
    } else if (Character.isWhitespace(line.charAt(0))) {
      boolean isInCommit = index > 1 && COMMIT.matcher(lines.get(index - 2)).matches();
      return markup.isBlank() && isSetOff(lines, index) && !isInCommit;
    } else if (isSetOff(lines, index)) {
      return true;
    }
    String above = lines.get(index - 1);
    boolean continuesParagraph = above.length() > 40 && Character.isLetter(above.charAt(0));
    return HeadingDates.DATE.matcher(words(line)).find()
        || !(continuesParagraph || (line.endsWith(".") && !line.contains(" ")));
  }

  /** Reads the project's name, the version and the date from a line that may be a heading. */
  private static Optional<Heading> read(Heading bare, String words, String sought) {
    boolean isMarked = bare.style == Style.MARKED;
    Matcher dates = HeadingDates.DATE.matcher(words);
    String date = dates.find() ? dates.group() : "";
    String text = dates.replaceFirst("\0");
    Matcher number = (sought.contains(".") ? DOTTED : UNDOTTED).matcher(text);
    boolean found = number.find();
    if (!found && CALENDAR.matcher(sought).matches()) {
      text = words;
      found = number.reset(text).find();
    }
    if (UNRELEASED.matcher(text).matches()) {
      return Optional.of(bare.with("", UNNUMBERED, ""));
    } else if (!found) {
      return isMarked ? Optional.of(bare) : Optional.empty();
    }
    String lead = text.substring(0, number.start());
    String version = comparable(number.group(1));
    int end = number.end();
    boolean isOlder = OLDER.matcher(lead).find();
    Matcher onward = ONWARD.matcher(text).region(end, text.length());
    if (onward.lookingAt() && (isOlder || onward.group(1) != null) && number.find()) {
      version = comparable(number.group(1));
      end = number.end();
    } else if (isOlder) {
      version = UNNUMBERED;
    }
    String name = SPACES.matcher(USUAL_WORDS.matcher(lead).replaceAll(" ")).replaceAll(" ").strip();
    if (isMarked || bare.with(name, version, date).isTerse(text.substring(end))) {
      return Optional.of(bare.with(name, version, date));
    } else if (text.startsWith("\0")) {
      // The notes begin on the line of the heading, so the lines below it are not all of them.
      return Optional.of(bare.with(name, UNNUMBERED, date));
    }
    return Optional.empty();
  }

  /**
   * Returns whether the words around the version are too few for a sentence or a dependency's
   * update.
   */
  private boolean isTerse(String afterVersion) {
    int mostWords = style == Style.BULLET && date.isEmpty() ? 0 : 2;
    return (name.isEmpty() || name.split(" ").length <= mostWords)
        && REMARK.matcher(afterVersion).matches();
  }

  private Heading with(String name, String version, String date) {
    return new Heading(line, bodyLine, style, markup, name, version, date);
  }

  /** Spells a version so that 1.0-rc1, 1.0~RC1, 1_0_rc1 and "1.0 rc 1" are equal. */
  static String comparable(String version) {
    return NEEDLESS.matcher(version.toLowerCase(Locale.ROOT)).replaceAll("").replace('_', '.');
  }

  /** Returns a line's text in lower case, without link targets and emphasis. */
  static String words(String line) {
    String text = LINK.matcher(line.toLowerCase(Locale.ROOT)).replaceAll(" ");
    return SPACES.matcher(DECORATION.matcher(text).replaceAll(" ")).replaceAll(" ").strip();
  }

  /** Returns whether a line defines a Markdown link, as in {@code [1.0]: address}. */
  static boolean isReference(String line) {
    return REFERENCE.matcher(line).matches();
  }

  private static boolean isSetOff(List<String> lines, int index) {
    return index == 0
        || lines.get(index - 1).isBlank()
        || RULE.matcher(lines.get(index - 1)).matches();
  }

  /** Returns what the headings of one series of releases have in common. */
  String shape() {
    return markup + "|" + name;
  }
}
