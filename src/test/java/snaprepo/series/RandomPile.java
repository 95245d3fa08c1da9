package snaprepo.series;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A seeded project with a true history, and the pile of copies that someone has made of it. */
final class RandomPile {
  private static final long DAY = 24 * 3600;
  private static final long START = 1_500_000_000;

  /** The time at which the pile was copied from a stick, years after the work. */
  private static final long LATE = START + 2000 * DAY;

  /** What may have happened to a pile. */
  enum Mess {
    STRANGER,
    PART,
    SECOND_COMPUTER,
    /** An old copy's files all have a late time. */
    COPIED_BACK,
    /** An old copy was compiled again years later. */
    COMPILED_AGAIN,
    LATE_DATE_IN_NAME,
    ALL_TIMES_RESET,
    DUPLICATE,
    FOLDER_OF_COPIES;

    /** Returns whether the pile is sound all the same, and so deserves no warning. */
    boolean isHarmless() {
      return this == DUPLICATE || this == FOLDER_OF_COPIES;
    }
  }

  record File(String text, long time) {}

  /** One copy. Its time is that of the work, whatever its files claim. */
  static final class Saved {
    String name;
    String folder = "";
    String wrappers = "";
    String ending = "";
    final Map<String, File> files;
    final long time;

    Saved(String name, Map<String, File> files, long time) {
      this.name = name;
      this.files = new TreeMap<>(files);
      this.time = time;
    }

    String source() {
      return folder + name + ending;
    }

    void reset(long time) {
      files.replaceAll((path, file) -> new File(file.text(), time));
    }
  }

  /** The copies of the main line, the oldest first. */
  final List<Saved> truth = new ArrayList<>();

  /** The copies that belong beside the main line. */
  final List<Saved> outsiders = new ArrayList<>();

  final List<Saved> duplicates = new ArrayList<>();

  private final Random random;
  private final List<String> names =
      new ArrayList<>(
          List.of(
              "backup",
              "desk",
              "final",
              "for review",
              "good",
              "home",
              "keep",
              "laptop",
              "mail",
              "newest",
              "office",
              "stick"));

  RandomPile(Random random, Set<Mess> messes) {
    this.random = random;
    Collections.shuffle(names, random);
    Map<String, File> files = new TreeMap<>();
    for (String folder : List.of("", "docs/", "src/")) {
      for (int i = 0; i < 4; i++) {
        files.put(folder + "f" + random.nextInt(99), new File(lines(30), START - i * DAY));
      }
    }
    int steps = 4 + random.nextInt(4);
    for (int step = 1; step <= steps; step++) {
      long now = START + step * 30 * DAY;
      work(files, now);
      truth.add(new Saved(names.remove(0), files, now));
    }
    messes.forEach(this::spoil);
    for (Saved copy : all()) {
      copy.ending = List.of("", "", ".tar", ".zip").get(random.nextInt(4));
      copy.wrappers = List.of("", "thesis/", "Documents/thesis/").get(random.nextInt(3));
    }
  }

  List<Saved> all() {
    List<Saved> all = new ArrayList<>(truth);
    all.addAll(outsiders);
    all.addAll(duplicates);
    return all;
  }

  private String lines(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Long.toString(random.nextLong(), 36) + "\n")
        .collect(Collectors.joining());
  }

  /** Rewrites the start of a few files and adds to their ends, and sometimes adds a file. */
  private void work(Map<String, File> files, long now) {
    List<String> paths = new ArrayList<>(files.keySet());
    Collections.shuffle(paths, random);
    for (int i = 1 + random.nextInt(2); i >= 0; i--) {
      String rest = files.get(paths.get(i)).text().split("\n", 4)[3];
      files.put(paths.get(i), new File(lines(3) + rest + lines(12), now - i * DAY));
    }
    if (random.nextBoolean()) {
      files.put("src/new" + random.nextInt(999), new File(lines(20), now - DAY));
    }
  }

  private void spoil(Mess mess) {
    Saved old = truth.get(random.nextInt(truth.size() - 1));
    switch (mess) {
      case COPIED_BACK -> old.reset(LATE);
      case COMPILED_AGAIN -> old.files.put("main.aux", new File(lines(40), LATE + DAY));
      case LATE_DATE_IN_NAME -> old.name += " 2023-05-17";
      case ALL_TIMES_RESET -> truth.forEach(copy -> copy.reset(LATE));
      case STRANGER ->
          outsiders.add(
              new Saved(
                  "taxes",
                  Map.of("a.csv", new File(lines(40), LATE), "b.csv", new File(lines(9), START)),
                  LATE));
      case PART -> {
        Map<String, File> docs = new TreeMap<>(old.files);
        docs.keySet().removeIf(path -> !path.startsWith("docs/"));
        outsiders.add(new Saved("excerpt", docs, old.time + DAY));
      }
      case SECOND_COMPUTER -> {
        Saved other = new Saved("elsewhere", old.files, old.time + 9 * DAY);
        work(other.files, other.time);
        outsiders.add(other);
      }
      case DUPLICATE -> duplicates.add(new Saved("twice", old.files, old.time));
      case FOLDER_OF_COPIES -> truth.subList(0, 2).forEach(copy -> copy.folder = "Old versions/");
      default -> throw new AssertionError(mess);
    }
  }

  /** Writes the files of a copy, and returns the shell command that packs them if it is packed. */
  static String write(Saved copy, Path pile) throws IOException {
    Path top = pile.resolve(copy.folder + copy.name);
    for (Map.Entry<String, File> file : copy.files.entrySet()) {
      Path path = top.resolve(copy.wrappers + file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue().text());
      Files.setLastModifiedTime(path, FileTime.from(Instant.ofEpochSecond(file.getValue().time())));
    }
    String packer = copy.ending.equals(".zip") ? "zip -qr" : "tar -cf";
    return copy.ending.isEmpty()
        ? ""
        : "(cd '%s'; %s '%1$s%s' *); rm -r '%1$s'; ".formatted(top, packer, copy.ending);
  }
}
