package snaprepo.core.git;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A shell pattern, with the meaning that git gives it.
 *
 * <p>Matching tracks all positions at once, so no pattern can take exponential time.
 */
public final class Glob {
  private enum Kind {
    /** One character that passes the test. */
    ONE,
    /** Any number of characters that pass the test. */
    MANY,
    /** Any number of whole folders. */
    FOLDERS
  }

  private record Token(Kind kind, IntPredicate test) {}

  private final String pattern;
  private final boolean slashIsSpecial;
  private final List<Token> tokens = new ArrayList<>();

  /** The literal text at the pattern's end, which rules out most paths cheaply. */
  private final String ending;

  /** The literal text at the pattern's start, which serves the same purpose. */
  private String beginning = "";

  /** The literal text since the last wildcard, while the pattern is being parsed. */
  private final StringBuilder literal = new StringBuilder();

  /** The position of the next closing bracket, as far as it has been looked for. */
  private int close;

  private int wildcards;
  private boolean malformed;
  private int at;

  private Glob(String pattern, boolean slashIsSpecial) {
    this.pattern = pattern;
    this.slashIsSpecial = slashIsSpecial;
    while (at < pattern.length()) {
      parseToken();
    }
    ending = literal.toString();
  }

  /** Makes a pattern in which {@code *} and {@code ?} also match {@code /}. */
  public static Glob anywhere(String pattern) {
    return new Glob(pattern, false);
  }

  /** Makes a pattern in which only {@code **} crosses folders, as in {@code .gitignore}. */
  public static Glob byFolder(String pattern) {
    return new Glob(pattern, true);
  }

  /** Escapes the wildcards in a text, so that as a part of a pattern it stands for itself. */
  public static String literal(String text) {
    return text.replaceAll("[*?\\[\\\\]", "\\\\$0");
  }

  /**
   * Returns whether a bracket is left open or a backslash ends it. Such a pattern matches nothing.
   */
  public boolean isMalformed() {
    return malformed;
  }

  /**
   * Returns whether the pattern ends in a star that matches anything, so that any longer text
   * matches too.
   */
  public boolean isOpenEnded() {
    return !slashIsSpecial
        && !tokens.isEmpty()
        && tokens.get(tokens.size() - 1).kind() == Kind.MANY;
  }

  /** Returns whether the path's last name matches, which is all after its last slash. */
  public boolean matchesName(String path) {
    return path.endsWith(ending) && matches(path.substring(path.lastIndexOf('/') + 1));
  }

  public boolean matches(String text) {
    if (malformed || !text.endsWith(ending) || !text.startsWith(beginning)) {
      return false;
    } else if (wildcards == 0) {
      return text.length() == ending.length();
    }
    int[] chars = text.codePoints().toArray();
    boolean[] reached = new boolean[chars.length + 1];
    reached[0] = true;
    for (Token token : tokens) {
      if (!advance(token, chars, reached)) {
        return false;
      }
    }
    return reached[chars.length];
  }

  /** Moves the reached positions over one token, and tells whether any is left. */
  private static boolean advance(Token token, int[] chars, boolean[] reached) {
    boolean any = false;
    if (token.kind() == Kind.ONE) {
      for (int i = chars.length; i >= 0; i--) {
        reached[i] = i > 0 && reached[i - 1] && token.test().test(chars[i - 1]);
        any |= reached[i];
      }
      return any;
    }
    for (int i = 0; i < chars.length; i++) {
      any |= reached[i];
      reached[i + 1] |=
          (token.kind() == Kind.FOLDERS ? any : reached[i]) && token.test().test(chars[i]);
    }
    return true;
  }

  private void parseToken() {
    int start = at;
    int c = next();
    if (c == '*' || c == '?' || c == '[') {
      if (wildcards++ == 0) {
        beginning = literal.toString();
      }
      literal.setLength(0);
      tokens.add(
          switch (c) {
            case '*' -> stars(start);
            case '?' -> new Token(Kind.ONE, inName(x -> true));
            default -> new Token(Kind.ONE, inName(bracket()));
          });
    } else {
      int plain = c == '\\' ? next() : c;
      literal.appendCodePoint(plain);
      tokens.add(new Token(Kind.ONE, x -> x == plain));
    }
  }

  private Token stars(int start) {
    while (pattern.startsWith("*", at)) {
      at++;
    }
    if (slashIsSpecial && at - start > 1 && (start == 0 || pattern.charAt(start - 1) == '/')) {
      if (skip("/")) {
        return new Token(Kind.FOLDERS, x -> x == '/');
      } else if (at == pattern.length() || pattern.startsWith("\\/", at)) {
        return new Token(Kind.MANY, x -> true);
      }
    }
    return new Token(Kind.MANY, inName(x -> true));
  }

  private IntPredicate inName(IntPredicate test) {
    return slashIsSpecial ? x -> x != '/' && test.test(x) : test;
  }

  private IntPredicate bracket() {
    boolean negated = skip("!") || skip("^");
    BitSet members = new BitSet();
    int previous = -1;
    do {
      if (close >= 0 && close < at) {
        close = pattern.indexOf(']', at);
      }
      if (pattern.startsWith("[:", at) && close > at + 2 && pattern.charAt(close - 1) == ':') {
        addClass(pattern.substring(at + 2, close - 1), members);
        at = close + 1;
        previous = -1;
      } else if (previous >= 0 && !pattern.startsWith("-]", at) && skip("-")) {
        skip("\\");
        members.set(previous, Math.max(previous, next() + 1));
        previous = -1;
      } else {
        skip("\\");
        previous = next();
        members.set(previous);
      }
    } while (!malformed && !skip("]"));
    return x -> members.get(x) != negated;
  }

  private void addClass(String name, BitSet members) {
    String ranges =
        switch (name) {
          case "alnum" -> "09AZaz";
          case "alpha" -> "AZaz";
          case "blank" -> "\t\t  ";
          case "cntrl" -> "\0\37\177\177";
          case "digit" -> "09";
          case "graph" -> "!~";
          case "lower" -> "az";
          case "print" -> " ~";
          case "punct" -> "!/:@[`{~";
          case "space" -> "\t\n\r\r  ";
          case "upper" -> "AZ";
          case "xdigit" -> "09AFaf";
          default -> "";
        };
    malformed |= ranges.isEmpty();
    for (int i = 0; i < ranges.length(); i += 2) {
      members.set(ranges.charAt(i), ranges.charAt(i + 1) + 1);
    }
  }

  private boolean skip(String text) {
    boolean found = pattern.startsWith(text, at);
    if (found) {
      at += text.length();
    }
    return found;
  }

  private int next() {
    if (at == pattern.length()) {
      malformed = true;
      return 0;
    }
    int c = pattern.codePointAt(at);
    at += Character.charCount(c);
    return c;
  }
}
