package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.Person;
import snaprepo.input.Field;
import snaprepo.input.Messages;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/** Gives each planned commit its people, dates and message. */
final class Headers {
  private Headers() {}

  /** By the names of the releases. The fallback is git's own identity for a role. */
  static Map<String, Header> of(
      HistoryPlan plan,
      HistoryOptions options,
      Metadata shared,
      ReleaseDates dates,
      Survey survey,
      Function<Dating.Role, Person> fallback) {
    Map<String, Header> headers = new HashMap<>();
    for (PlannedCommit commit : plan.commits()) {
      Release release = commit.release();
      if (commit.existing() != null) {
        headers.put(commit.name(), commit.existing().header());
        continue;
      }
      Parent parent = commit.firstParent();
      OffsetDateTime inherited = parent == null ? null : header(parent, headers).committed().time();
      Dating.Dated authored =
          dates.of(release, Dating.Role.AUTHOR, survey.timesOf(release), inherited);
      People people = options.people();
      headers.put(
          commit.name(),
          new Header(
              first(
                  () -> fallback.apply(Dating.Role.AUTHOR),
                  release.metadata().get(Field.AUTHOR),
                  people.author(),
                  shared.get(Field.AUTHOR)),
              authored,
              first(
                  () -> fallback.apply(Dating.Role.COMMITTER),
                  release.metadata().get(Field.COMMITTER),
                  people.committer(),
                  shared.get(Field.COMMITTER)),
              dates.of(release, Dating.Role.COMMITTER, survey.timesOf(release), inherited),
              message(release, options.message(), authored.time(), survey)));
    }
    return headers;
  }

  static Header header(Parent parent, Map<String, Header> headers) {
    return parent instanceof Parent.Planned planned
        ? requireNonNull(headers.get(planned.release()))
        : ((Parent.Existing) parent).commit().header();
  }

  private static Person first(Supplier<Person> last, @Nullable Person... candidates) {
    return Stream.of(candidates).filter(Objects::nonNull).findFirst().orElseGet(last);
  }

  static String message(Release release, Template template, OffsetDateTime date, Survey survey) {
    String filled = Messages.clean(template.fill(release, release.version(), date, survey));
    return written(
        release, Field.MESSAGE, filled.isEmpty() ? Messages.clean(release.name()) : filled);
  }

  /** An empty file stands for the fallback, unless the release is exact. */
  static String written(Release release, Field<String> field, String fallback) {
    String own = release.metadata().get(field);
    return own == null || (own.isEmpty() && !release.metadata().isExact()) ? fallback : own;
  }
}
