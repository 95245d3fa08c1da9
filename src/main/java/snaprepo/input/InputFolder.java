package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.Person;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.source.Archives;
import snaprepo.tree.FileNames;

/** Reads an input folder: its snapshots, their sidecars, and the files that serve them all. */
public final class InputFolder {
  private static final List<String> SHARED = List.of("author", "committer", OrderFile.NAME);

  private final InputOptions options;
  private final Listener listener;
  private final Inventory inventory;
  private final SnapshotFinder finder;
  private final List<Path> checksumFiles = new ArrayList<>();

  private InputFolder(InputOptions options, @Nullable Path repository, Listener listener) {
    this.options = options;
    this.listener = listener;
    this.inventory = new Inventory(listener);
    this.finder = new SnapshotFinder(options, repository, inventory);
  }

  /**
   * Reads the folder and checks every sidecar.
   *
   * @param repository its real path; it may lie in the folder without being a snapshot
   */
  public static Input read(InputOptions options, @Nullable Path repository, Listener listener) {
    try {
      return new InputFolder(options, repository, listener).read();
    } catch (IOException e) {
      throw Failure.reading(options.folder(), e);
    }
  }

  /**
   * Refuses an INPUT that is missing or is a file. A shell's wildcard easily gives one of the
   * archives in place of their folder.
   */
  public static void requireFolder(Path folder) {
    if (Os.isFile(folder)) {
      throw new Failure(
          DiskPaths.text(folder) + " is a file, but INPUT is a folder of snapshots",
          "give the folder that holds them, and choose among them with --match");
    } else if (!Files.exists(folder)) {
      throw Failure.reading(folder, new NoSuchFileException(""));
    }
  }

  private Input read() throws IOException {
    Path table = options.table();
    settleNamed(table);
    settleNamed(options.changelog());
    List<Snapshot> snapshots = finder.find(listener);
    Map<String, SidecarText> shared = sharedFiles();
    SidecarText order = shared.get(OrderFile.NAME);
    Selection selection = new Selection(snapshots, inventory);
    String orderedBy = order == null ? null : OrderFile.NAME;
    List<Listing> listings = new ArrayList<>();
    List<Release> chosen;
    if (table != null) {
      orderedBy = DiskPaths.text(table);
      CsvTable rows = CsvTable.read(table, PlanReader.columns(), listener);
      chosen = PlanReader.read(rows, options, snapshots);
      listings.add(
          new Listing(table, chosen.stream().map(Release::name).toList(), rows.hasNotes()));
    } else if (order != null && !snapshots.isEmpty()) {
      chosen = selection.of(OrderFile.read(order, snapshots, this::isUnmatched));
    } else {
      chosen = selection.ofAll();
    }
    if (order != null) {
      listingOf(order, snapshots, chosen).ifPresent(listings::add);
    }
    String unlisted = orderedBy == null ? "no release uses it" : orderedBy + " does not list it";
    List<Release> releases =
        withSidecars(selection.complete(chosen, unlisted, listener), snapshots).stream()
            .map(options.changes()::marked)
            .toList();

    if (releases.isEmpty()) {
      throw noSnapshot();
    }
    boolean matching = !options.matches().isEmpty();
    return new Input(
        releases,
        orderedBy,
        matching || orderedBy != null,
        options.matches().stream()
            .flatMap(pattern -> pattern.stem().stream())
            .collect(Collectors.toSet()),
        options.changes(),
        people(shared),
        listings,
        path -> inventory.reason(path, matching ? "no --match takes it" : unlisted),
        List.copyOf(checksumFiles));
  }

  /** Records that a file which an option names has a use, in case it lies in the folder. */
  private void settleNamed(@Nullable Path file) throws IOException {
    Path folder = options.folder();
    if (file != null && DiskPaths.real(file).startsWith(DiskPaths.real(folder))) {
      inventory.settle(folder.resolve(DiskPaths.real(folder).relativize(DiskPaths.real(file))));
    }
  }

  private Failure noSnapshot() {
    String problem = DiskPaths.text(options.folder()) + " holds no snapshot";
    if (!options.matches().isEmpty()) {
      return new Failure(problem + " that matches", "correct --match");
    }
    return new Failure(
        problem,
        "put one folder"
            + (options.foldersOnly() ? "" : " or archive")
            + " for each release in it");
  }

  /**
   * Returns what the order file says of the chosen releases, or nothing if that file has an error.
   */
  private Optional<Listing> listingOf(
      SidecarText order, List<Snapshot> snapshots, List<Release> chosen) {
    Map<Path, String> names = new HashMap<>();
    chosen.forEach(release -> names.put(release.first().path(), release.name()));
    try {
      List<String> listed =
          OrderFile.read(order, snapshots, this::isUnmatched).stream()
              .map(snapshot -> names.get(snapshot.path()))
              .filter(Objects::nonNull)
              .toList();
      return Optional.of(new Listing(order.origin().file(), listed, OrderFile.hasComments(order)));
    } catch (Failure onlyIfATableHasItsPlace) {
      return Optional.empty();
    }
  }

  /**
   * Returns whether a name in the order file is that of something which {@code --match} has passed
   * over.
   */
  private boolean isUnmatched(String name) {
    try {
      return !options.matches().isEmpty()
          && DiskPaths.names(options.folder()).stream()
              .map(DiskPaths::text)
              .anyMatch(file -> file.equals(name) || Archives.withoutEnding(file).equals(name));
    } catch (IOException e) {
      throw Failure.reading(options.folder(), e);
    }
  }

  private Map<String, SidecarText> sharedFiles() throws IOException {
    Map<String, SidecarText> shared = new HashMap<>();
    for (Path name : DiskPaths.names(options.folder())) {
      Path file = options.folder().resolve(name);
      String lower = DiskPaths.text(name).toLowerCase(Locale.ROOT);
      if (SHARED.contains(lower) && Os.isFile(file) && !finder.hasExplained(file)) {
        inventory.settle(file);
        if (shared.put(lower, SidecarText.read(file, listener)) != null) {
          throw new Failure(DiskPaths.text(file) + " is there in two spellings", "keep one");
        }
      }
    }
    return shared;
  }

  private static Metadata people(Map<String, SidecarText> shared) {
    Metadata people = Metadata.EMPTY;
    for (Field<Person> role : List.of(Field.AUTHOR, Field.COMMITTER)) {
      SidecarText file = shared.get(role.extension);
      if (file != null) {
        people = people.with(role, file.value(Person::parse), file.origin());
      }
    }
    return people;
  }

  /**
   * Gives the releases their sidecars, which lie at the top of the input folder or beside their
   * snapshots.
   */
  private List<Release> withSidecars(List<Release> releases, List<Snapshot> snapshots)
      throws IOException {
    Map<Path, List<Release>> byFolder = new LinkedHashMap<>(Map.of(options.folder(), releases));
    for (Release release : releases) {
      for (Artifact artifact : release.artifacts()) {
        if (artifact.source().contains("/")) {
          byFolder
              .computeIfAbsent(
                  requireNonNull(artifact.path().getParent()), folder -> new ArrayList<>())
              .add(release);
        }
      }
    }
    Map<String, Sidecars> sidecars = new HashMap<>();
    NameIndex<Snapshot> known = new NameIndex<>(snapshots, Snapshot::aliases);
    for (Map.Entry<Path, List<Release>> folder : byFolder.entrySet()) {
      NameIndex<Release> owners = new NameIndex<>(folder.getValue(), this::sidecarNames);
      for (Path name : DiskPaths.names(folder.getKey())) {
        Path file = folder.getKey().resolve(name);
        if (!DiskPaths.text(name).startsWith(".")
            && !inventory.isUsed(file)
            && !finder.hasExplained(file)) {
          classify(file, owners, known, sidecars);
        }
      }
    }
    return releases.stream().map(release -> with(release, sidecars.get(release.name()))).toList();
  }

  /**
   * Returns the names that a release's sidecars may have. Its file's own name counts even if a
   * table or a pattern has renamed the release.
   */
  private List<String> sidecarNames(Release release) {
    List<String> names = new ArrayList<>(release.aliases());
    names.add(
        Snapshot.of(
                release.first().source(),
                release.first().path(),
                release.first().kind(),
                options.archives())
            .name());
    if (release.first().kind() == Artifact.Kind.FILE && !options.copies()) {
      names.add(ChangeFinder.withoutEnding(release.first().fileName()));
    }
    return names;
  }

  /**
   * Takes a file beside the snapshots as a sidecar or a checksum, or else warns that it is left
   * out.
   */
  private void classify(
      Path file,
      NameIndex<Release> owners,
      NameIndex<Snapshot> known,
      Map<String, Sidecars> sidecars)
      throws IOException {
    String name = DiskPaths.name(file);
    Field<?> kind = Os.isFile(file) ? Field.ofFile(name) : null;
    String stem = kind == null ? name : name.substring(0, name.lastIndexOf('.'));
    Release owner = kind == null ? null : owners.exactly(stem);
    if (kind != null && owner != null) {
      sidecars
          .computeIfAbsent(owner.name(), release -> new Sidecars(options.zone()))
          .add(kind, SidecarText.read(file, listener));
      inventory.settle(file);
    } else if (ChecksumFile.isMeantAsOne(file)) {
      checksumFiles.add(file);
      inventory.settle(file);
    } else if (kind == Field.MESSAGE && (Field.ofFile(stem) != null || SHARED.contains(stem))) {
      // The name is a sidecar's with .txt added, which Notepad does to any name and Windows then
      // hides.
      inventory.leaveOut(file, Topic.OTHER_FILES, "to use it, rename it to " + stem);
    } else if (options.matches().isEmpty()
        && standsAmongSnapshots(file)
        && !FileNames.isLitter(name)
        && !FileNames.isChecksumOrSignature(name)
        && (kind == null || known.exactly(stem) == null)) {
      inventory.leaveOut(
          file,
          Topic.OTHER_FILES,
          kind == null
              ? whyNoSnapshot(file)
              : "there is no snapshot " + stem + " for this sidecar");
    }
  }

  private String whyNoSnapshot(Path file) {
    Optional<String> option =
        options.copies() || options.table() != null
            ? Optional.empty()
            : ChangeFinder.optionFor(file);
    return option
        .map(text -> "it is a patch, which an import applies with " + text)
        .orElse("it is neither an archive nor a sidecar");
  }

  /** Returns whether a file is in a folder of which every snapshot is taken. */
  private boolean standsAmongSnapshots(Path file) {
    return file.equals(options.folder().resolve(file.getFileName()))
        || ((options.copies() || !options.changes().patterns().isEmpty())
            && options.table() == null);
  }

  /** Adds to a release what its sidecars say. What a table says wins over them. */
  private static Release with(Release release, @Nullable Sidecars sidecars) {
    return sidecars == null ? release : release.with(release.metadata().over(sidecars.read()));
  }

  /**
   * Returns every name that a snapshot of this name could claim in an input folder, in lower case.
   */
  public static List<String> claims(String name) {
    List<String> claims = new ArrayList<>(List.of(name));
    Field.files().forEach(kind -> claims.add(name + "." + kind.extension));
    return claims.stream().map(claim -> claim.toLowerCase(Locale.ROOT)).toList();
  }

  /** Returns the names that no snapshot may have. */
  public static List<String> reserved() {
    return SHARED;
  }
}
