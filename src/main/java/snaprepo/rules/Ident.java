package snaprepo.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.io.Content;

/** The {@code ident} attribute: {@code $Id$} holds the blob's id in the work tree only. */
final class Ident {
  private static final Pattern EXPANDED = Pattern.compile("\\$Id:[^$\\n]*+\\$");

  /** With a space inside it is another system's keyword, which git leaves on checkout. */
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
