package snaprepo.history;

import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.Person;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.patch.Cover;

/** Gives each commit its people, dates and message. */
record Headers(
    ReleaseDates dates, Wording wording, Metadata shared, Function<Dating.Role, Person> identity) {
  /**
   * Returns the header of each release of the input folder. An existing commit keeps its own
   * header.
   */
  Map<Entry, Header> of(Graph graph) {
    Map<Entry, Header> headers = new HashMap<>();
    for (Entry entry : graph.timeline.inInput()) {
      if (entry.existing != null) {
        headers.put(entry, entry.existing.header());
        continue;
      }
      Header parent = null;
      Optional<Parent> first = graph.firstParent(entry);
      if (first.orElse(null) instanceof Parent.Existing existing) {
        parent = existing.commit().header();
      } else if (first.isPresent()) {
        parent = headers.get(graph.timeline.releaseOf(first.get()).orElseThrow());
      }
      headers.put(entry, of(entry.release(), parent == null ? null : parent.committed().time()));
    }
    return headers;
  }

  private Header of(Release release, @Nullable OffsetDateTime parentDate) {
    Dating.Dated authored = dates.of(release, Dating.Role.AUTHOR, wording.facts(), parentDate);
    return new Header(
        person(release, Dating.Role.AUTHOR),
        authored,
        person(release, Dating.Role.COMMITTER),
        dates.of(release, Dating.Role.COMMITTER, wording.facts(), parentDate),
        wording.message(release, authored.time()));
  }

  private Person person(Release release, Dating.Role role) {
    return given(release, role).orElseGet(() -> identity.apply(role));
  }

  /**
   * Returns the release's own person, else its mail's, else that of the command line, else that of
   * the shared file.
   */
  Optional<Person> given(Release release, Dating.Role role) {
    Authorship people = wording.options().people();
    Field<Person> field = role == Dating.Role.AUTHOR ? Field.AUTHOR : Field.COMMITTER;
    return Stream.of(
            release.metadata().get(field),
            role == Dating.Role.AUTHOR
                ? wording.facts().coverOf(release).flatMap(Cover::author).orElse(null)
                : null,
            role == Dating.Role.AUTHOR ? people.author() : people.committer(),
            shared.get(field))
        .filter(Objects::nonNull)
        .findFirst();
  }
}
