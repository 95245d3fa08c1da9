package snaprepo.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.io.Content;

/**
 * Applies the {@code ident} attribute, under which {@code $Id$} holds the blob's id in the work
 * tree but not in git.
 */
final class Ident {
  private static final Pattern EXPANDED = Pattern.compile("\\$Id:[^$\\n]*+\\$");

  /**
   * Matches a keyword that checkout expands. Git takes one with a space inside its value for
   * another system's keyword, and leaves it alone.
   */
  private static final Pattern EXPANDABLE = Pattern.compile("\\$Id(:[^$\\n]?[^$\\n ]*+ ?)?\\$");

  private Ident() {}

  static Content collapse(Content content) throws IOException {
    return replace(content, EXPANDED, "$Id$");
  }

  static Content expand(Content content, ObjectId blob) throws IOException {
    return replace(content, EXPANDABLE, "$Id: " + blob.name() + " $");
  }

  private static Content replace(Content content, Pattern pattern, String replacement)
      throws IOException {
    String before = new String(content.bytes(), ISO_8859_1);
    String after = pattern.matcher(before).replaceAll(Matcher.quoteReplacement(replacement));
    return after.equals(before) ? content : Content.of(after.getBytes(ISO_8859_1));
  }
}
