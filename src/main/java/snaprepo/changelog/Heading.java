package snaprepo.changelog;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.changelog.Lines.Line;

/**
 * A line that may be a heading. {@link Outline} decides whether it starts a release.
 *
 * @param markup the indent, the signs before the text, and the character of the underline
 * @param name the words before the version that are not usual in headings, such as a project's name
 * @param version in the spelling of {@link Versions#comparable}; empty in a heading such as "Bug
 *     fixes"
 * @param date as written, or empty
 * @param isTerse whether no more than a date or a remark follows the version
 */
record Heading(
    Line line,
    Style style,
    String markup,
    String name,
    String version,
    String date,
    boolean isTerse) {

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
  static final int LONGEST = 300;

  /** The most words of a project's name, on a line that is not marked as a heading. */
  private static final int MOST_WORDS = 5;

  private static final String UNDERLINED = "underlined ";

  /** The markup of the first words of a dated entry, however they are indented. */
  private static final String ENTRY = "entry";

  private static final Pattern MARKUP =
      Pattern.compile("[ \\t]*(?:##+|==+|\\\\(?:sub)?section\\{|(?:[-*+#=•·]+|o)(?= ))?");
  private static final Pattern LINK =
      Pattern.compile("\\]\\([^)]*\\)|https?://\\S+|<[^<>]*>|(?<!\\S)[\\w.+-]++@[a-z][\\w.-]++");
  private static final Pattern REFERENCE =
      Pattern.compile("\\s*+(?:\\[[^\\]]++\\]|\\.\\. _[^:]++):\\s*+\\S++\\s*+(?:\".*)?");
  private static final Pattern DECORATION =
      Pattern.compile("\\\\[a-z]++(?=\\{)|[*`\\[\\]{}]|\\b_+|_+\\b");
  private static final Pattern BRACKET_AFTER_NUMBER =
      Pattern.compile("(?<=\\d)[]*`]*+ ++\\[(?!\\])");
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

  /** Words that make the version a topic of the notes, as "Compatibility with" does. */
  private static final Pattern TOPIC = Pattern.compile("(\\p{L}++) (?:with|to) (?:version )?$");

  /** A row of a table, which a rule below it does not make a heading. */
  private static final Pattern ROW = Pattern.compile("\\s*+\\|.*\\|\\s*+");

  private static final Pattern ONWARD = Pattern.compile("\\.? ?(?:and|(to(?= v?\\d)|-+>|→)|to) ?");
  private static final Pattern USUAL_WORDS =
      Pattern.compile(
          "\\b(?:change[sd]?|changelog|news?|notes?|noteworthy|notable|major|overview|summary|user"
              + "|visible|versions?|ver|released?|revision|what.?s|what|is|in|for|of|the|with|since"
              + "|from|between|after|before|prior|to|stable|final|on)\\b|[^\\p{L}\\d]");
  private static final Pattern TITLE =
      Pattern.compile("\\W+(?:\\w+ )?(?:[Cc]hanges|[Nn]ew|NEWS|News) (?:in|for) ");
  private static final Pattern CATEGORY =
      Pattern.compile(
          "(?i)\\b(?:features?|(?:bug ?)?fixe[sd]|bugs|enhancements?|improvements?|added|changed"
              + "|removed|deprecat\\w+|breaking|highlights)\\b");
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");
  private static final Pattern FIRST_WORD = Pattern.compile("\\W*+(?:v(?=\\d))?+(\\p{L}+)");
  private static final Pattern UNRELEASED = Pattern.compile("\\W*unreleased\\W*");

  /** What may follow the version on a line without markup. A NUL stands where the date was. */
  private static final Pattern REMARK =
      Pattern.compile(
          "[ ),.]*(?:"
              + String.join(
                  "|",
                  "(?:\\w+ ){0,2}(?:release|(?:release[d:]* ?)?[-–—(]? ?\0.*)",
                  "released(?: \\d.*)?|release notes|stable|final",
                  "since .*",
                  "and \\S+ \\(?\0",
                  "[-–—:;/(|\"].*",
                  "[-\\w. +]+; ?urgency.*")
              + ")?[.:]?");

  /** The line above a commit's message in the output of git log. */
  private static final Pattern GIT_COMMIT = Pattern.compile("(?:Commit)?Date: .*");

  /** The first line of an entry in a GNU ChangeLog, which lists every commit. */
  private static final Pattern GNU_COMMIT = Pattern.compile("\\d{4}-\\d\\d-\\d\\d\\s.*");

  /** What every line with a dotted version holds. */
  private static final Pattern HINT =
      Pattern.compile("\\d[._]\\d|(?i:v|version\\W+|release\\W+)\\d");

  /** Reads a line if it is marked as a heading, or both stands and reads like one. */
  static Optional<Heading> at(Line line, Numbering numbering) {
    return parse(line, numbering, true).filter(Heading::standsApartFromNotes);
  }

  /** Reads a line for its version, wherever it stands and however many words it has. */
  static Optional<Heading> anywhere(Line line, Numbering numbering) {
    return parse(line, numbering, false);
  }

  private static Optional<Heading> parse(Line line, Numbering numbering, boolean mustStandOut) {
    String text = line.text;
    if (text.length() > LONGEST
        || line.isBlank()
        || line.isCode()
        || isRule(line)
        || ROW.matcher(text).matches()) {
      return Optional.empty();
    }
    Matcher signs = MARKUP.matcher(text);
    String markup = signs.lookingAt() ? signs.group() : "";
    Heading bare = bare(line, markup);
    boolean isMarked = bare.style == Style.MARKED;
    if (!mayHaveVersion(text, numbering)) {
      return isMarked ? Optional.of(bare) : Optional.empty();
    } else if (!isMarked && (text.contains("](#") || isReference(text))) {
      return Optional.empty();
    }
    Optional<Heading> captioned = isMarked ? Optional.empty() : bare.withCaption(numbering);
    if (captioned.isPresent() || (mustStandOut && !isMarked && !bare.standsLikeOne())) {
      return captioned;
    }
    return bare.read(words(text.substring(markup.length())), numbering);
  }

  /**
   * Reads a line that has a caption. An entry must say that it is a release, or be an item that
   * names no file: "version 1.1" and "* NEWS: Version 1.1" are what logs made from commits hold.
   */
  private Optional<Heading> withCaption(Numbering numbering) {
    String own = line.text.substring(markup.length());
    if (Captions.isInTitle(line)) {
      return bare(line, "").read(words(own), numbering);
    }
    return Captions.entryOf(line)
        .filter(top -> !own.contains(": ") && !Entries.mayBeSubject(line))
        .filter(top -> style == Style.BULLET || words(own).contains("release"))
        .flatMap(
            top ->
                bare(line, "")
                    .read(words(own), numbering)
                    .filter(read -> read.isNumbered() && read.isTerse)
                    .map(
                        read ->
                            new Heading(
                                line,
                                Style.PLAIN,
                                ENTRY,
                                read.name,
                                read.version,
                                read.isDated() ? read.date : HeadingDates.first(top.text),
                                true)));
  }

  /** Makes a heading of which only the style is known. */
  private static Heading bare(Line line, String signs) {
    if (signs.startsWith("#") || signs.startsWith("=") || signs.endsWith("{")) {
      return new Heading(line, Style.MARKED, signs, "", "", "", false);
    } else if (signs.isBlank() && isRule(line.below()) && (signs.isEmpty() || isSetOff(line))) {
      String markup = UNDERLINED + line.below().text.strip().charAt(0);
      return new Heading(line, Style.MARKED, markup, "", "", "", false);
    }
    return new Heading(
        line, signs.isBlank() ? Style.PLAIN : Style.BULLET, signs, "", "", "", false);
  }

  /** A quick test that most lines fail, so that they need not be parsed. */
  private static boolean mayHaveVersion(String text, Numbering numbering) {
    return text.toLowerCase(Locale.ROOT).contains("unreleased")
        || (text.chars().anyMatch(Character::isDigit)
            && (!numbering.hasDots() || HINT.matcher(text).find()));
  }

  /** Returns whether a line without a heading's markup stands where a heading could. */
  private boolean standsLikeOne() {
    if (isIndented(line)) {
      return markup.isBlank() && isSetOff(line) && !isInCommit();
    } else if (isSetOff(line)) {
      return true;
    }
    String above = line.above().text;
    boolean continuesParagraph = above.length() > 40 && Character.isLetter(above.charAt(0));
    return !(continuesParagraph || (line.text.endsWith(".") && !line.text.contains(" ")))
        || HeadingDates.DATE.matcher(words(line.text)).find();
  }

  /**
   * Returns whether an indented line is a part of one commit's message. In a GNU ChangeLog, a
   * paragraph of its own further down in an entry is not, as people mark releases that way, unless
   * a list of files with a colon leads to it.
   */
  private boolean isInCommit() {
    Line top = line.above();
    int distance = 1;
    for (; distance < 200 && (top.isBlank() || isIndented(top)); distance++) {
      top = top.above();
    }
    return GIT_COMMIT.matcher(top.text).matches()
        || (GNU_COMMIT.matcher(top.text).matches()
            && (distance == 2
                || !line.below().isBlank()
                || line.above().above().text.endsWith(":")));
  }

  /** Reads the project's name, the version and the date from the line's words. */
  private Optional<Heading> read(String words, Numbering numbering) {
    Matcher dates = HeadingDates.DATE.matcher(words);
    boolean isDated = dates.find();
    String day = isDated ? dates.group() : "";
    String text =
        isDated ? words.substring(0, dates.start()) + "\0" + words.substring(dates.end()) : words;
    Matcher number = (numbering.hasDots() ? DOTTED : UNDOTTED).matcher(text);
    boolean found = number.find();
    if (!found && numbering.isCalendar()) {
      // The date may be the version itself.
      text = words;
      found = number.reset(text).find();
    }
    if (UNRELEASED.matcher(text).matches()) {
      return Optional.of(new Heading(line, style, markup, "", UNNUMBERED, "", true));
    } else if (!found) {
      return withoutVersion();
    }
    String lead = text.substring(0, number.start());
    String named = Versions.comparable(number.group(1));
    int end = number.end();
    boolean isOlder = OLDER.matcher(lead).find();
    Matcher onward = ONWARD.matcher(text).region(end, text.length());
    if (onward.lookingAt() && (isOlder || onward.group(1) != null) && number.find()) {
      named = Versions.comparable(number.group(1));
      end = number.end();
    } else if (isOlder) {
      named = UNNUMBERED;
    } else if (!isDated && isTopic(lead)) {
      return withoutVersion();
    }
    // Debian's format leaves no doubt, whatever the package is called.
    String project = text.contains("urgency=") ? "" : nameOf(lead);
    boolean terse = REMARK.matcher(text.substring(end)).matches();
    Heading heading = new Heading(line, style, markup, project, named, day, terse);
    if (!heading.standsApartFromNotes() && text.startsWith("\0")) {
      // The notes begin on the line of the heading, so the lines below it are not all of them.
      return Optional.of(new Heading(line, style, markup, project, UNNUMBERED, day, true));
    }
    return Optional.of(heading);
  }

  /** Only markup makes a heading of a line that names no release. */
  private Optional<Heading> withoutVersion() {
    return style == Style.MARKED ? Optional.of(this) : Optional.empty();
  }

  private boolean standsApartFromNotes() {
    return style == Style.MARKED || readsLikeOne();
  }

  private static boolean isTopic(String lead) {
    Matcher topic = TOPIC.matcher(lead);
    return topic.find() && !nameOf(topic.group(1)).isEmpty();
  }

  /** Returns whether the words around the version are too few for a sentence or a list's item. */
  private boolean readsLikeOne() {
    if (isDated() && version.equals(UNNUMBERED) && isTerse) {
      // Such a line starts no section, but ends one.
      return true;
    }
    return isTerse && nameLength() <= (mayBeItem() && !isDated() ? 0 : MOST_WORDS);
  }

  /** Returns whether the line may be an item of a list. "* Changes in" and "***" start none. */
  boolean mayBeItem() {
    return style == Style.BULLET
        && markup.strip().length() < 3
        && !TITLE.matcher(line.text).lookingAt();
  }

  /** Returns whether the line is a paragraph of its own. */
  boolean standsAlone() {
    return line.above().isBlank() && line.below().isBlank();
  }

  /** Returns whether the line holds the first words of a dated entry. */
  boolean opensEntry() {
    return markup.equals(ENTRY);
  }

  /** Returns whether the line is a title, such as "Big Widget Kit 1.1 Release Notes". */
  boolean isTitle() {
    return style != Style.BULLET
        && (isIndented(line) ? standsAlone() : isSetOff(line))
        && Captions.isCapitalised(line);
  }

  boolean saysReleaseNotes() {
    return line.text.contains("Release Notes") || line.text.contains("RELEASE NOTES");
  }

  int nameLength() {
    return nameWords().size();
  }

  List<String> nameWords() {
    return name.isEmpty() ? List.of() : List.of(name.split(" ", -1));
  }

  boolean isDated() {
    return !date.isEmpty();
  }

  boolean isNumbered() {
    return !version.isEmpty() && !version.equals(UNNUMBERED);
  }

  /** Returns whether this heading names a kind of change, as "Bug fixes" does. */
  boolean isCategory() {
    return version.isEmpty() && CATEGORY.matcher(line.text).find();
  }

  /** Returns the line's first word, or nothing if a number comes first. */
  String firstWord() {
    Matcher word = FIRST_WORD.matcher(line.text);
    return word.lookingAt() ? word.group(1) : "";
  }

  /** Returns the first line after the heading and its underline. */
  Line body() {
    Line below = line.below();
    return isRule(below) ? below.below() : below;
  }

  /** Returns whether this heading's markup may make it a subheading of that one. */
  boolean mayBeBelow(Heading other) {
    return style == Style.MARKED && other.style == Style.MARKED && level() > other.level();
  }

  /** Returns the level as in Markdown, where = underlines a title and - a subtitle. */
  private int level() {
    return switch (markup) {
      case UNDERLINED + "=" -> 1;
      case UNDERLINED + "-" -> 2;
      default -> markup.startsWith(UNDERLINED) ? 3 : markup.length();
    };
  }

  /** Returns a line's text in lower case, without addresses and emphasis. */
  static String words(String line) {
    String text = LINK.matcher(line.toLowerCase(Locale.ROOT)).replaceAll(" ");
    text = BRACKET_AFTER_NUMBER.matcher(text).replaceAll(" (");
    return SPACES.matcher(DECORATION.matcher(text).replaceAll(" ")).replaceAll(" ").strip();
  }

  /** Returns the words of a project's name as they would be in {@link #name}. */
  static String nameOf(String words) {
    return SPACES.matcher(USUAL_WORDS.matcher(words).replaceAll(" ")).replaceAll(" ").strip();
  }

  static boolean isIndented(Line line) {
    return !line.text.isEmpty() && Character.isWhitespace(line.text.charAt(0));
  }

  static boolean isRule(Line line) {
    return RULE.matcher(line.text).matches();
  }

  /** Returns whether a line defines a link, as in {@code [1.0]: URL} or {@code .. _1: URL}. */
  static boolean isReference(String line) {
    return REFERENCE.matcher(line).matches();
  }

  static boolean isSetOff(Line line) {
    Line above = line.above();
    return above.isBlank() || isRule(above);
  }

  /** Returns what the headings of one series of releases have in common. */
  String shape() {
    return markup + "|" + name;
  }
}
