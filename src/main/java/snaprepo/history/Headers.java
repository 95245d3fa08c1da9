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

/** Gives each commit its people, dates and message. */
record Headers(
    ReleaseDates dates, Wording wording, Metadata shared, Function<Dating.Role, Person> identity) {
  /** The header of each release of the input folder. An existing commit keeps its own. */
  Map<Entry, Header> of(Graph graph) {
    Map<Entry, Header> headers = new HashMap<>();
    for (Entry entry : graph.timeline.inInput()) {
      if (entry.existing != null) {
        headers.put(entry, entry.existing.header());
        continue;
      }
      Optional<Header> parent =
          graph
              .firstParent(entry)
              .map(
                  commit ->
                      commit instanceof Parent.Existing existing
                          ? existing.commit().header()
                          : headers.get(graph.timeline.releaseOf(commit).orElseThrow()));
      headers.put(
          entry, of(entry.release(), parent.map(header -> header.committed().time()).orElse(null)));
    }
    return headers;
  }

  private Header of(Release release, @Nullable OffsetDateTime parentDate) {
    Dating.Dated authored = dates.of(release, Dating.Role.AUTHOR, wording.facts(), parentDate);
    return new Header(
        given(release, Dating.Role.AUTHOR).orElseGet(() -> identity.apply(Dating.Role.AUTHOR)),
        authored,
        given(release, Dating.Role.COMMITTER)
            .orElseGet(() -> identity.apply(Dating.Role.COMMITTER)),
        dates.of(release, Dating.Role.COMMITTER, wording.facts(), parentDate),
        wording.message(release, authored.time()));
  }

  /** The release's own person, else that of the command line, else that of the shared file. */
  Optional<Person> given(Release release, Dating.Role role) {
    Authorship people = wording.options().people();
    Field<Person> field = role == Dating.Role.AUTHOR ? Field.AUTHOR : Field.COMMITTER;
    return Stream.of(
            release.metadata().get(field),
            role == Dating.Role.AUTHOR ? people.author() : people.committer(),
            shared.get(field))
        .filter(Objects::nonNull)
        .findFirst();
  }
}
