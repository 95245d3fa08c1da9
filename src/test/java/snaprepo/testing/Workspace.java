package snaprepo.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectInserter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import snaprepo.cli.Main;
import snaprepo.core.Environment;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;

/** A test's own folder, home and environment, with snaprepo in-process and git as the oracle. */
public abstract class Workspace {
  private static final String TEMPLATE =
      Path.of("src/test/resources/git-template").toAbsolutePath().toString();

  protected final Map<String, String> env = new HashMap<>();
  protected Path dir;
  protected Path home;
  protected ZoneId zone = ZoneOffset.UTC;

  @BeforeEach
  final void createWorkspace(@TempDir Path temporary) throws IOException {
    dir = Files.createDirectory(temporary.toRealPath().resolve("work"));
    home = Files.createDirectory(temporary.toRealPath().resolve("home"));
    env.putAll(
        Map.of(
            "HOME",
            home.toString(),
            "PATH",
            System.getenv("PATH"),
            "GIT_CONFIG_NOSYSTEM",
            "1",
            "LC_ALL",
            "C.UTF-8",
            "TZ",
            "UTC"));
    // Git's own template has a dozen sample hooks, which every test would copy and delete.
    env.put("GIT_TEMPLATE_DIR", TEMPLATE);
    // What git writes in a test need not survive a power cut.
    env.put("GIT_TEST_FSYNC", "0");
    Files.writeString(
        home.resolve(".gitconfig"),
        "[user]\nname = Test\nemail = test@example.org\n[init]\ndefaultBranch = master\n");
  }

  /**
   * Empties the work folder here, because JUnit's own clean-up cannot spell names that are not
   * UTF-8.
   */
  @AfterEach
  final void deleteWorkspace() throws IOException {
    deleteContents(dir);
  }

  private static void deleteContents(Path folder) throws IOException {
    if (!Files.isReadable(folder) || !Files.isWritable(folder) || !Files.isExecutable(folder)) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.toList()) {
        if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
          deleteContents(child);
        }
        Files.deleteIfExists(child);
      }
    }
  }

  /** Runs a command line whose words are split at spaces, followed by further arguments. */
  protected Run snaprepo(String line, String... more) {
    return snaprepoIn(dir, new byte[0], line, more);
  }

  protected Run snaprepoIn(Path folder, byte[] stdin, String line, String... more) {
    List<String> args = new ArrayList<>(line.isEmpty() ? List.of() : List.of(line.split(" ")));
    args.addAll(List.of(more));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code =
        Main.run(
            args,
            new ByteArrayInputStream(stdin),
            out,
            err,
            new Environment(Map.copyOf(env), folder, () -> zone, 0));
    return new Run(code, Text.decode(out.toByteArray()), err.toString(UTF_8));
  }

  /** Runs a bash script in the work folder. It may fail, but it must end in time. */
  protected Run trySh(String script) throws IOException {
    return Shell.run(script, dir, env);
  }

  /** Runs a script that must succeed, and returns its output without the last line end. */
  protected String sh(String script) throws IOException {
    Run run = trySh(script);
    assertThat(run.code()).as("%s: %s%s", script, run.out(), run.err()).isZero();
    return run.out().replaceFirst("\n\\z", "");
  }

  /**
   * Returns the start of a command line that runs a class of the tests' class path in a new JVM.
   */
  protected String java() {
    env.put("CLASSPATH", System.getProperty("java.class.path"));
    // All of these options only shorten the start.
    return String.format(
        "'%s/bin/java' -XX:+IgnoreUnrecognizedVMOptions -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
            + " -XX:-UsePerfData -XX:-PrintWarnings -XX:+UnlockDiagnosticVMOptions"
            + " -XX:-BytecodeVerificationRemote ",
        System.getProperty("java.home"));
  }

  protected List<String> lines(String script) throws IOException {
    return sh(script).lines().toList();
  }

  /** Skips the test if a tool is not installed, except in CI, which installs them all. */
  protected void needs(String... tools) throws IOException {
    for (String tool : tools) {
      boolean found =
          Stream.of(env.get("PATH").split(":"))
              .anyMatch(folder -> Files.isExecutable(Path.of(folder).resolve(tool)));
      assertThat(found || System.getenv("CI") == null).as(tool + " is installed").isTrue();
      assumeTrue(found, tool + " is not installed");
    }
  }

  protected void write(Object... pairs) throws IOException {
    write(Fixtures.files(pairs));
  }

  protected void write(Map<String, Object> files) throws IOException {
    for (Map.Entry<String, Object> file : files.entrySet()) {
      Path path = dir.resolve(DiskPaths.of(file.getKey()));
      if (file.getKey().endsWith("/")) {
        Files.createDirectories(path);
      } else {
        writeFile(path, Blob.of(file.getValue()));
      }
    }
  }

  private void writeFile(Path path, Blob blob) throws IOException {
    if (!Files.isDirectory(path.getParent())) {
      Files.createDirectories(path.getParent());
    }
    if (blob.isLink()) {
      DiskPaths.createLink(path, blob.bytes());
      return;
    }
    Files.write(path, blob.bytes());
    Files.setPosixFilePermissions(
        path, PosixFilePermissions.fromString(blob.isExecutable() ? "rwxr-xr-x" : "rw-r--r--"));
    Files.setLastModifiedTime(path, FileTime.from(Fixtures.TIME, TimeUnit.SECONDS));
  }

  /**
   * Writes a script that is going to be run. The shell writes it, because a process that another
   * test is starting can hold open a file that this JVM writes, and an open file cannot be run.
   */
  protected void writeScript(String path, String text) throws IOException {
    Map<String, String> variables =
        Map.of("PATH", env.get("PATH"), "FILE", dir.resolve(path).toString(), "TEXT", text);
    Shell.run(
            "mkdir -p \"${FILE%/*}\"; printf %s \"$TEXT\" > \"$FILE\"; chmod +x \"$FILE\"",
            dir, variables)
        .ok();
  }

  protected byte[] read(String path) throws IOException {
    return Files.readAllBytes(dir.resolve(path));
  }

  /** Imports the folder {@code in} as {@code out}, which must succeed and be sound. */
  protected Run imported(String... options) throws IOException {
    Run run = snaprepo("import in out", options).ok();
    assertSound("out");
    return run;
  }

  /**
   * Asserts that importing {@code in} fails with these words and leaves nothing; then removes it.
   */
  protected void assertRefused(String... words) throws IOException {
    String before = sh("ls -A");
    snaprepo("import in out").ends(1, words);
    assertThat(sh("ls -A; rm -rf in")).isEqualTo(before);
  }

  /**
   * Asserts that git finds no fault and no unreachable object, and that nothing temporary is left.
   */
  protected void assertSound(String repo) throws IOException {
    assertThat(
            sh(
                """
                cd %s
                git fsck --strict --full --unreachable
                find $(git rev-parse --git-common-dir) -name '*snaprepo*' -print -o -name '*.lock' -print \
                  -o -name 'pack-*.idx' -exec git verify-pack {} +
                """
                    .formatted(repo)))
        .isEmpty();
  }

  protected String refs(String repo) throws IOException {
    return sh("git -C " + repo + " for-each-ref --format='%(refname) %(objectname)'");
  }

  protected List<String> log(String repo, String format, String revision) throws IOException {
    return lines(
        "git -C "
            + repo
            + " log --reverse --date=raw --format='"
            + format
            + "' "
            + revision
            + " --");
  }

  protected String message(String repo, String revision) throws IOException {
    String object = trySh("git -C " + repo + " cat-file -p " + revision).ok().out();
    return object.substring(object.indexOf("\n\n") + 2);
  }

  /** Returns the tree that git makes of a folder. Its index and objects are kept elsewhere. */
  protected String gitTree(String folder, String addFlags) throws IOException {
    return sh(
        "rm -rf ~/oracle; git init -q --bare ~/oracle; cd "
            + folder
            + "; export GIT_DIR=~/oracle GIT_WORK_TREE=.; git add "
            + addFlags
            + "; git write-tree");
  }

  protected void assertHolds(String repo, String revision, Object... pairs) throws IOException {
    assertHolds(repo, revision, Fixtures.files(pairs));
  }

  /** Asserts that the revision has exactly these paths, modes and bytes. */
  protected void assertHolds(String repo, String revision, Map<String, Object> files)
      throws IOException {
    Set<String> expected = new TreeSet<>();
    try (ObjectInserter hasher = new ObjectInserter.Formatter()) {
      files.forEach(
          (path, value) ->
              expected.add(
                  Blob.of(value).mode()
                      + " blob "
                      + hasher.idFor(OBJ_BLOB, Blob.of(value).bytes()).name()
                      + "\t"
                      + path));
    }
    String listing = trySh("git -C " + repo + " ls-tree -rz '" + revision + "'").ok().out();
    assertThat(listing.isEmpty() ? List.<String>of() : List.of(listing.split("\0")))
        .containsExactlyInAnyOrderElementsOf(expected);
  }
}
