package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.RefNames;
import snaprepo.input.Field;
import snaprepo.input.Input;
import snaprepo.input.Legacy;
import snaprepo.input.Release;
import snaprepo.naming.VersionNames;

/** Finds the repository's releases that have left the input folder, by reading their tags back. */
final class SeriesTags {
  /**
   * A tag that has the form of this series' tags.
   *
   * @param isOfSeries whether its name and number show that it belongs to the series
   */
  private record Fitting(String tag, Template.Reading reading, boolean isOfSeries) {}

  private final List<Recognised> own;
  private final boolean mixesKinds;
  private final ExistingHistory history;
  private final Function<String, Optional<Template.Reading>> messages;
  private final List<Fitting> fitting = new ArrayList<>();

  /**
   * Reads back the repository's tags. The input's stems are what the {@code --match} patterns put
   * before a version, and count as names of the project too.
   */
  SeriesTags(List<Recognised> own, HistoryOptions options, Input input, ExistingHistory history) {
    this.own = own;
    this.mixesKinds = input.mixesKinds();
    this.history = history;
    this.messages =
        new Template(options.message().text().lines().findFirst().orElse("").strip()).reader();
    Set<String> others = new TreeSet<>(history.tags());
    own.stream().map(Recognised::tag).filter(Objects::nonNull).forEach(others::remove);
    if (others.isEmpty()) {
      return;
    }
    Map<Template, List<Release>> byTemplate = new LinkedHashMap<>();
    for (Recognised found : own) {
      byTemplate
          .computeIfAbsent(templateOf(found.release(), options.tag()), first -> new ArrayList<>())
          .add(found.release());
    }
    byTemplate.forEach(
        (template, releases) -> addFitting(template, releases, input.stems(), others));
  }

  /**
   * Returns the template that the release's tag fits. A tag that the user wrote, as in a table,
   * gives a template for all tags that differ from it in the version.
   */
  private static Template templateOf(Release release, Template usual) {
    String tag = release.metadata().get(Field.TAG);
    if (tag == null) {
      return usual;
    }
    String text = tag.replace(RefNames.escape(release.name()), "{name}");
    if (text.equals(tag)) {
      String version = RefNames.escape(release.version());
      int start = VersionNames.hasNumber(version) ? tag.lastIndexOf(version) : -1;
      text =
          start < 0
              ? VersionNames.stem(tag) + "{version}"
              : tag.substring(0, start) + "{version}" + tag.substring(start + version.length());
    }
    return new Template(text.replaceAll(Template.DATE, "{date}"));
  }

  private void addFitting(
      Template template, List<Release> releases, Set<String> matchStems, Set<String> others) {
    boolean hasName = template.uses("name") || template.uses("file");
    Set<String> stems = new HashSet<>(hasName ? matchStems : Set.of(""));
    boolean isDotted = false;
    for (Release release : releases) {
      String text = RefNames.escape(hasName ? release.name() : release.version());
      if (VersionNames.hasNumber(text)) {
        stems.add(VersionNames.stem(text));
      }
      isDotted |= VersionNames.isDotted(text);
    }
    Function<String, Optional<Template.Reading>> reader =
        new Template(RefNames.escape(template.text())).reader();
    for (String tag : List.copyOf(others)) {
      Template.Reading reading = reader.apply(tag).orElse(null);
      if (reading != null) {
        String text = requireNonNullElse(hasName ? reading.name() : reading.version(), "");
        // In a series of dotted versions such as 1.2, the tag 2 counts as a version too, but
        // 2020-backup does not.
        boolean isOfSeries =
            VersionNames.hasNumber(text)
                && stems.contains(VersionNames.stem(text))
                && (!isDotted
                    || VersionNames.isDotted(text)
                    || VersionNames.version(text).matches("\\d{1,3}(?!\\d).*"));
        // Patches are seldom named like the releases that they follow.
        isOfSeries |=
            mixesKinds
                && hasName
                && (VersionNames.isDotted(text) || VersionNames.ofPatchLevel(text).isPresent());
        fitting.add(new Fitting(tag, reading, isOfSeries));
        if (isOfSeries) {
          others.remove(tag);
        }
      }
    }
  }

  /**
   * Returns the commits that show which branch holds the series. Where names have no numbers, any
   * tag of the right form may be of the series.
   */
  List<Commit> landmarks() {
    List<Commit> commits = new ArrayList<>();
    own.stream().map(Recognised::existing).filter(Objects::nonNull).forEach(commits::add);
    boolean hasNoNumbers = own.stream().anyMatch(found -> !VersionNames.hasNumber(found.name()));
    for (Fitting other : fitting) {
      if (other.isOfSeries()
          || hasNoNumbers
          || !VersionNames.hasNumber(other.tag())
          || isAnonymous(other)) {
        Optional.ofNullable(history.resolve(R_TAGS + other.tag())).ifPresent(commits::add);
      }
    }
    return commits;
  }

  /**
   * Returns whether the tag holds neither a name nor a version, as under {@code --tag '{date}'}.
   */
  private static boolean isAnonymous(Fitting other) {
    return other.reading().name() == null && other.reading().version() == null;
  }

  /**
   * Makes an entry for each release that has left the input folder.
   *
   * @param takesAnyName whether the order needs no versions. A tag then also counts if its commit's
   *     message shows that an import made it, and the commit passes {@code isOnBranch}.
   * @param trustsDates whether the commits' dates are those of their releases
   */
  List<Entry> departed(boolean takesAnyName, Predicate<Commit> isOnBranch, boolean trustsDates) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (Fitting other : fitting) {
      boolean mayBeOurs = other.isOfSeries() || takesAnyName || isAnonymous(other);
      Commit commit = mayBeOurs ? history.resolve(R_TAGS + other.tag()) : null;
      if (commit == null) {
        continue;
      }
      Optional<String> named = nameInMessage(other.reading(), commit);
      boolean isOurs =
          isAnonymous(other) ? named.filter(this::hasOurStem).isPresent() : other.isOfSeries();
      if (isOurs || (takesAnyName && named.isPresent() && isOnBranch.test(commit))) {
        entries.put(other.tag(), entry(other, named, commit, trustsDates ? commit.date() : null));
      }
    }
    return List.copyOf(entries.values());
  }

  private boolean hasOurStem(String name) {
    return VersionNames.hasNumber(name)
        && own.stream()
            .anyMatch(found -> VersionNames.stem(found.name()).equals(VersionNames.stem(name)));
  }

  /**
   * Returns the release's name as its commit's message gives it, if that agrees with the tag. The
   * message is the better source, since a tag loses the characters that git forbids.
   */
  private Optional<String> nameInMessage(Template.Reading tag, Commit commit) {
    Template.Reading message =
        messages.apply(commit.subject()).orElse(new Template.Reading(null, null));
    String name = message.name();
    if (name == null) {
      name = message.version() == null ? commit.subject() : stem() + message.version();
    }
    if (tag.name() != null) {
      return Optional.of(name).filter(whole -> RefNames.escape(whole).equals(tag.name()));
    }
    return Optional.of(name)
        .filter(
            whole ->
                tag.version() == null
                    || RefNames.escape(VersionNames.version(whole)).equals(tag.version())
                    || Legacy.version(whole).equals(tag.version()));
  }

  private Entry entry(
      Fitting other, Optional<String> named, Commit commit, @Nullable Instant date) {
    Template.Reading tag = other.reading();
    if (tag.version() == null) {
      String name = named.orElseGet(() -> withTildes(requireNonNull(tag.name())));
      return entry(name, VersionNames.version(name), other, commit, date);
    }
    // The entry gets today's stem in front of its version, since the project may have had another
    // name then.
    String version = named.map(VersionNames::version).orElse(withTildes(tag.version()));
    // Among patches the name tells the kind, so it is kept, unless it is a mail's subject.
    boolean keepsName =
        !other.isOfSeries()
            || (mixesKinds && named.filter(name -> !name.contains(" ")).isPresent());
    return entry(keepsName ? named.orElseThrow() : stem() + version, version, other, commit, date);
  }

  private Entry entry(
      String name, String version, Fitting other, Commit commit, @Nullable Instant date) {
    String level = VersionNames.ofPatchLevel(name).filter(any -> mixesKinds).orElse(version);
    return new Entry(name, level, other.tag(), commit, date);
  }

  /**
   * Returns what stands before the version in the name of the first new release, or else of the
   * last.
   */
  private String stem() {
    Recognised sample =
        own.stream()
            .filter(found -> found.existing() == null)
            .findFirst()
            .orElse(own.get(own.size() - 1));
    return VersionNames.stem(sample.name());
  }

  /** Turns 1.0_rc1 back into 1.0~rc1, which a tag cannot spell. */
  private static String withTildes(String text) {
    int start = VersionNames.versionStart(text);
    return VersionNames.isDotted(text)
        ? text.substring(0, start) + text.substring(start).replaceAll("_(?=\\p{L})", "~")
        : text;
  }
}
