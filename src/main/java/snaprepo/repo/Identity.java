package snaprepo.repo;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.Person;

/** Finds the author and the committer as git would, for when no sidecar or option names them. */
public final class Identity {
  private static final Person NOBODY = new Person("snaprepo", "snaprepo@localhost");

  private final Environment env;
  private final GitConfig config;
  private final Listener listener;

  public Identity(Environment env, GitConfig config, Listener listener) {
    this.env = env;
    this.config = config;
    this.listener = listener;
  }

  public Person author() {
    return warnIfMadeUp(of("author", env, config));
  }

  public Person committer() {
    return warnIfMadeUp(of("committer", env, config));
  }

  private Person warnIfMadeUp(Person person) {
    if (person.email().equals(NOBODY.email()) || person.name().equals(NOBODY.name())) {
      listener.warn(
          Topic.IDENTITY,
          "no identity is set, so commits name "
              + person
              + "; set user.name and user.email in your git config, or pass --author and"
              + " --committer");
    }
    return person;
  }

  static Person of(String role, Environment env, GitConfig config) {
    Person known =
        new Person(
            part(role, "name", "", env, config),
            part(role, "email", requireNonNullElse(env.get("EMAIL"), ""), env, config));
    return new Person(
        known.name().isEmpty() ? NOBODY.name() : known.name(),
        known.email().isEmpty() ? NOBODY.email() : known.email());
  }

  /** Looks up the name or the email of a role, and trims the punctuation that git trims. */
  private static String part(
      String role, String part, String fallback, Environment env, GitConfig config) {
    String value = env.get("GIT_" + (role + "_" + part).toUpperCase(Locale.ROOT));
    String text =
        value != null ? value : config.get(role + "." + part, config.get("user." + part, fallback));
    int start = 0;
    int end = text.length();
    while (start < end && isCrud(text.charAt(start))) {
      start++;
    }
    while (end > start && isCrud(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isCrud(char c) {
    return c <= ' ' || ",:;<>\"\\'".indexOf(c) >= 0;
  }
}
