package snaprepo.history;

import org.jspecify.annotations.Nullable;
import snaprepo.input.Defaults;
import snaprepo.naming.DateChoice;

/**
 * What the command line says about the history to make.
 *
 * @param order the order of the releases; null to leave it to the defaults
 * @param quotesChangelogs whether a release's section of its changelog becomes the body of its
 *     message
 */
public record HistoryOptions(
    @Nullable Order order,
    Template tag,
    Template message,
    boolean quotesChangelogs,
    boolean annotate,
    Authorship people,
    Shape shape,
    Defaults defaults) {
  /** The order of releases when no file gives it. The names are the option's values. */
  public enum Order {
    VERSION,
    DECIMAL,
    NAME,
    DATE
  }

  /**
   * The options that say where the commits go.
   *
   * @param branch the main branch; null if the user named none
   * @param infers whether to find maintenance branches from the dates
   * @param before the branch under whose root the series goes; null without {@code --before}
   */
  public record Shape(@Nullable String branch, boolean infers, @Nullable String before) {}

  /** Returns the options of an import that is given nothing but this {@code --tag}. */
  public static HistoryOptions usual(Template tag) {
    return new HistoryOptions(
        null,
        tag,
        new Template("{name}"),
        false,
        false,
        new Authorship(null, null, null, null),
        new Shape(null, false, null),
        Defaults.SNAPREPO);
  }

  /** Returns whether a template asks for the checksum of each release's archive. */
  public boolean needsChecksums() {
    return tag.uses("sha256") || message.uses("sha256");
  }

  HistoryOptions with(Order changed) {
    return new HistoryOptions(
        changed, tag, message, quotesChangelogs, annotate, people, shape, defaults);
  }

  HistoryOptions with(DateChoice date) {
    Authorship dated = new Authorship(people.author(), people.committer(), date, people.sign());
    return new HistoryOptions(
        order, tag, message, quotesChangelogs, annotate, dated, shape, defaults);
  }

  /** Returns the same options with {@code --branches}. */
  HistoryOptions withBranches() {
    return with(new Shape(shape.branch(), true, shape.before()));
  }

  /** Returns the same options with {@code --before} that branch. */
  HistoryOptions before(String branch) {
    return with(new Shape(shape.branch(), shape.infers(), branch));
  }

  private HistoryOptions with(Shape changed) {
    return new HistoryOptions(
        order, tag, message, quotesChangelogs, annotate, people, changed, defaults);
  }
}
