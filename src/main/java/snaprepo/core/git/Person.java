package snaprepo.core.git;

import java.time.OffsetDateTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.PersonIdent;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;

/** An author, committer or tagger. Neither part can hold what would break a commit's header. */
public record Person(String name, String email) {
  private static final String NAME = "(?<name>[^<>\\p{Cntrl}]*)";
  private static final String MAIL = "(?<mail>[^<>()@\\h\\p{Cntrl}]++@[^<>()@\\h\\p{Cntrl}]++)";
  private static final List<String> FORMS =
      List.of(
          NAME + "<(?<mail>[^<>\\p{Cntrl}]*)>",
          "(?<name>[^<>@\\p{Cntrl}]*)\\h" + MAIL,
          MAIL + "\\h*\\(" + NAME + "\\)");

  public Person {
    name = tidy(name);
    email = tidy(email);
  }

  /** Reads {@code Name <email>}, {@code Name email} or {@code email (Name)}. */
  public static Person parse(String text) {
    for (String pattern : FORMS) {
      Matcher form = Pattern.compile(pattern).matcher(Text.trim(text).replace('\t', ' '));
      if (form.matches() && !tidy(form.group("name")).isEmpty()) {
        return new Person(form.group("name"), form.group("mail"));
      }
    }
    throw new Failure("'" + text + "' is not a person", "write Name <email>");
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
