package snaprepo.naming;

/** What {@code --date} says: a date, or a rule by which to find one. */
public sealed interface DateChoice permits DateChoice.Rule, WrittenDate {
  /**
   * A rule by which each release's date is found. The names, in lower case, are the option's
   * values.
   */
  enum Rule implements DateChoice {
    NOW,
    NEWEST,
    NAME,
    CHANGELOG
  }
}
