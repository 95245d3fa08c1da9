package snaprepo.core;

import java.time.OffsetDateTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.PersonIdent;

/** An author, committer or tagger. Neither part can hold what would break a commit's header. */
public record Person(String name, String email) {
  private static final Pattern FORM = Pattern.compile("([^<>\\p{Cntrl}]*)<([^<>\\p{Cntrl}]*)>");

  public Person {
    name = tidy(name);
    email = tidy(email);
  }

  /** Reads {@code Name <email>}. */
  public static Person parse(String text) {
    Matcher form = FORM.matcher(Text.trim(text).replace('\t', ' '));
    if (!form.matches() || tidy(form.group(1)).isEmpty()) {
      throw new Failure("'" + text + "' is not a person; write Name <email>");
    }
    return new Person(form.group(1), form.group(2));
  }

  private static String tidy(String text) {
    StringBuilder kept = new StringBuilder();
    Text.unicode(text)
        .codePoints()
        .filter(c -> c >= ' ' && c != 0x7f && c != '<' && c != '>')
        .forEach(kept::appendCodePoint);
    String tidy = Text.trim(kept.toString());
    // Mail programs put a name in quotes, and word processors make those curly.
    boolean quoted =
        tidy.length() > 1
            && "\"“".indexOf(tidy.charAt(0)) >= 0
            && tidy.matches("[\"“][^\"“”]*[\"”]");
    return quoted ? Text.trim(tidy.substring(1, tidy.length() - 1)) : tidy;
  }

  public PersonIdent at(OffsetDateTime time) {
    return new PersonIdent(name, email, time.toInstant(), time.getOffset());
  }

  @Override
  public String toString() {
    return name + " <" + email + ">";
  }
}
