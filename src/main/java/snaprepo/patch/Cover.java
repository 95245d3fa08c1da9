package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.Failure;
import snaprepo.core.git.Person;
import snaprepo.core.text.Text;
import snaprepo.naming.Dates;

/**
 * What a patch says besides its changes.
 *
 * @param author a mail's {@code From:}
 * @param date a mail's {@code Date:}
 * @param subject a mail's {@code Subject:} without "[PATCH 1/2]"; empty if there is none
 * @param body all other prose, without a diffstat and a signature
 */
public record Cover(
    Optional<Person> author, Optional<OffsetDateTime> date, String subject, String body) {
  private static final Pattern MAILBOX =
      Pattern.compile("(?md)^From \\S+ +\\w{3} \\w{3} .*\\d{4}\n");
  private static final Pattern HEADER =
      Pattern.compile("(?d)([A-Za-z][\\w-]*):(.*\n(?:[ \t]++.+\n)*+)");

  /** Matches the headers that only serve to carry a mail. */
  private static final Pattern TRANSPORT =
      Pattern.compile(
          "to|[bf]?cc|sender|received|references|return-path|(in-)?reply-to|delivered-to|message-id"
              + "|mime-version|user-agent|precedence|status|(content|list|x|dkim|arc|authentication)-.*");

  private static final Pattern ENCODED_WORD =
      Pattern.compile("=\\?([\\w-]+)\\?([bqBQ])\\?([^? ]*)\\?=(?: +(?==\\?))?");
  private static final Pattern DIFFSTAT =
      Pattern.compile(
          "(?md)^(?:---\n)?+(?:\n?(?: \\S.*\\| +(?:\\d|Bin).*\n)++ \\d+ files? changed.*\n"
              + "(?: (?:create|delete|rename|copy|rewrite|mode change) .*\n)*+)|^---\n+\\z");
  private static final Pattern SIGNATURE =
      Pattern.compile("(?msd)^-- ?\n.*?(?=^From \\S+ +\\w{3} \\w{3} |\\z)");

  private static final Pattern SUBJECT = Pattern.compile("(?md)^Subject: ");

  /** Returns whether a piece of prose holds the headers of a mail. */
  static boolean hasMail(String piece) {
    return SUBJECT.matcher(piece).find();
  }

  public boolean hasProse() {
    return !(subject + body).isBlank();
  }

  /** Reads the pieces of prose that stand before, between and after the changes. */
  static Cover of(List<String> pieces) {
    Map<String, String> headers = new HashMap<>();
    String front = takeHeaders(MAILBOX.matcher(pieces.get(0)).replaceFirst(""), headers);
    // Whoever mails another's patch puts the author's own headers at the top of the body.
    StringBuilder body =
        new StringBuilder(
            front.startsWith("\nFrom: ") ? takeHeaders(front.substring(1), headers) : front);
    for (String piece : pieces.subList(1, pieces.size())) {
      body.append(SIGNATURE.matcher(piece).replaceAll("")).append(piece.isEmpty() ? "" : "\n");
    }
    String prose = DIFFSTAT.matcher(MAILBOX.matcher(body).replaceAll("")).replaceAll("");
    String charset =
        headers
            .getOrDefault("content-type", "")
            .replaceFirst("(?is).*charset=\"?([\\w-]+).*", "$1");
    Function<String, String> header =
        name -> decodeWords(decode(headers.getOrDefault(name, ""), charset));
    Optional<Person> author = parsed(header.apply("from"), Person::parse);
    Optional<OffsetDateTime> date =
        parsed(header.apply("date"), text -> Dates.parse(text, ZoneOffset.UTC));
    // A header that cannot be used stays in the prose.
    String unused =
        (author.isEmpty() && headers.containsKey("from")
                ? "From: " + header.apply("from") + "\n"
                : "")
            + (date.isEmpty() && headers.containsKey("date")
                ? "Date: " + header.apply("date") + "\n"
                : "");
    return new Cover(
        author,
        date,
        header.apply("subject").replaceFirst("(?i)^(\\[[^]]*\\bPATCH[^]]*] *)+", ""),
        unused + decode(prose, charset));
  }

  /**
   * Moves the headers of a mail from the top of a text into the map, and returns the rest. Other
   * headers, such as Debian's "Bug:", stay in the text.
   */
  private static String takeHeaders(String text, Map<String, String> headers) {
    StringBuilder rest = new StringBuilder();
    Matcher header = HEADER.matcher(text);
    while (header.lookingAt()) {
      String name = header.group(1).toLowerCase(Locale.ROOT);
      if (name.matches("from|date|subject") || TRANSPORT.matcher(name).matches()) {
        headers.put(name, header.group(2).replaceAll("\n[ \t]+", " ").strip());
      } else {
        rest.append(header.group());
      }
      header.region(header.end(), text.length());
    }
    boolean isMail = headers.containsKey("from") || headers.containsKey("subject");
    if (!isMail) {
      headers.clear();
    }
    // Some mail programs put a row of dashes below the headers.
    return isMail ? rest + text.substring(header.regionStart()).replaceFirst("^-{8,}\n", "") : text;
  }

  private static <T> Optional<T> parsed(String text, Function<String, T> parser) {
    try {
      return Optional.of(parser.apply(text));
    } catch (Failure isNone) {
      return Optional.empty();
    }
  }

  /** Decodes bytes in the named encoding. Without a fitting one, what is no UTF-8 is Latin-1. */
  private static String decode(String raw, String charset) {
    byte[] bytes = raw.getBytes(ISO_8859_1);
    boolean isKnown = charset.matches("\\p{Alnum}[\\w-]*") && Charset.isSupported(charset);
    String text = Text.decodeStrictly(bytes, isKnown ? Charset.forName(charset) : UTF_8);
    return requireNonNullElse(text, Text.unicode(Text.decode(bytes))).replace("\0", "");
  }

  /** Decodes the words of a header that are written like {@code =?UTF-8?q?Ren=C3=A9?=}. */
  private static String decodeWords(String header) {
    return ENCODED_WORD
        .matcher(header)
        .replaceAll(word -> Matcher.quoteReplacement(decodeWord(word)));
  }

  private static String decodeWord(MatchResult word) {
    if (word.group(2).equalsIgnoreCase("q")) {
      Matcher escapes =
          Pattern.compile("=(\\p{XDigit}{2})").matcher(word.group(3).replace('_', ' '));
      return decode(
          escapes.replaceAll(
              hex ->
                  Matcher.quoteReplacement(Character.toString(Integer.parseInt(hex.group(1), 16)))),
          word.group(1));
    }
    try {
      return decode(
          new String(Base64.getDecoder().decode(word.group(3)), ISO_8859_1), word.group(1));
    } catch (IllegalArgumentException isNoBase64) {
      return word.group();
    }
  }
}
