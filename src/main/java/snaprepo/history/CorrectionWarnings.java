package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/** Warns where an append is asked to change an existing commit, since an append never does that. */
final class CorrectionWarnings {
  private static final String REMEDY =
      "; --append changes no commit, so to redo the import, run it with a new OUTPUT";

  private CorrectionWarnings() {}

  /**
   * Lists a warning for each correction that the append passes over.
   *
   * @param isOrderChosen whether a file or an option gives the order
   */
  static List<Warning> of(Graph graph, Headers headers, boolean isOrderChosen) {
    List<Warning> warnings = new ArrayList<>();
    List<Entry> own = graph.timeline.inInput();
    if (own.stream().allMatch(Entry::isNew)) {
      return warnings;
    }
    Contradictions contradictions = new Contradictions(graph);
    // Options count as corrections only if the run adds no release. Otherwise they are meant for
    // the new releases.
    boolean addsNothing = graph.timeline.fresh().isEmpty();
    for (Entry entry : own) {
      Metadata metadata = entry.metadata();
      Set<String> fields = new LinkedHashSet<>();
      for (Metadata.Statement statement : metadata.statements()) {
        if (contradictions.includes(statement)
            && statement.origin().equals(metadata.origin(statement.field()))) {
          fields.add(statement.field().toString().replaceFirst(".*-date", "date"));
        }
      }
      if (addsNothing) {
        addChangedByOptions(graph, entry, headers, fields);
      }
      if (!fields.isEmpty()) {
        warnings.add(
            warning(
                entry
                    + " is in the repository already with another "
                    + String.join(" and ", fields)));
      }
    }
    if (isOrderChosen) {
      contradictions
          .reversalIn(own.stream().map(entry -> entry.name).toList())
          .ifPresent(
              pair ->
                  warnings.add(
                      warning(
                          String.format(
                              "the repository has %s before %s, which is not the order that is"
                                  + " asked for",
                              pair.listedSecond(), pair.listedFirst()))));
    }
    return warnings;
  }

  private static void addChangedByOptions(
      Graph graph, Entry entry, Headers headers, Set<String> fields) {
    Release release = entry.release();
    Commit commit = requireNonNull(entry.existing);
    Header stored = commit.header();
    if (headers
        .given(release, Dating.Role.AUTHOR)
        .filter(person -> !person.equals(stored.author()))
        .isPresent()) {
      fields.add("author");
    }
    if (headers
        .given(release, Dating.Role.COMMITTER)
        .filter(person -> !person.equals(stored.committer()))
        .isPresent()) {
      fields.add("committer");
    }
    Dating.Dated date =
        headers.dates().of(release, Dating.Role.AUTHOR, headers.wording().facts(), null);
    if (EnumSet.of(Dating.Source.NAME, Dating.Source.OPTION, Dating.Source.CHANGELOG)
            .contains(date.source())
        && !Contradictions.isSameDate(date.time(), stored.authored().time())) {
      fields.add("date");
    }
    Wording wording = headers.wording();
    OffsetDateTime then = stored.authored().time();
    boolean hasOtherSubject =
        !wording.options().message().text().equals("{name}")
            && !wording.isMessageOf(commit, release, then);
    boolean lacksSection =
        wording.options().quotesChangelogs()
            && wording.facts().sectionOf(release).isPresent()
            && !wording.message(release, then).equals(stored.message());
    // A duplicate shares the commit, and so the message, of another release.
    if ((hasOtherSubject || lacksSection)
        && !entry.metadata().has(Field.MESSAGE)
        && graph.timeline.existing().stream()
            .noneMatch(other -> !other.equals(entry) && commit.equals(other.existing))) {
      fields.add("message");
    }
  }

  private static Warning warning(String problem) {
    return new Warning(Topic.CORRECTIONS, problem + REMEDY);
  }
}
