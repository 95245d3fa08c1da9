package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.eclipse.jgit.internal.storage.file.WindowCache;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.FS_POSIX;
import org.eclipse.jgit.util.SystemReader;
import org.junit.jupiter.api.Test;
import snaprepo.core.Environment;
import snaprepo.core.process.Workers;
import snaprepo.testing.Workspace;

/** {@code Main.run} inside another program. */
class HostTest extends Workspace {
  /** A host in a JVM of its own, where it may look at the shutdown hooks. */
  static final class Program {
    public static void main(String[] args) throws Exception {
      SystemReader.setInstance(
          new SystemReader.Delegate(SystemReader.getInstance()) {
            @Override
            public String getHostname() {
              return "the host's";
            }
          });
      ((FS_POSIX) FS.DETECTED).setUmask(0077);
      // JGit adds a hook of its own, and the JDK a property, when anybody first uses them.
      FS.FileStoreAttributes.FALLBACK_FILESTORE_ATTRIBUTES.getMinimalRacyInterval();
      ZoneId.systemDefault();
      List<Object> before = state();
      Environment env = new Environment(System.getenv(), Path.of(""), ZoneId::systemDefault, 80);
      List<Future<Integer>> runs = new ArrayList<>();
      for (String output : List.of("a", "b", "c\udce9")) {
        runs.add(
            Workers.start(
                () ->
                    run(env, "import in " + output)
                        + run(env, "commit -b master in -r " + output)));
      }
      while (!runs.stream().allMatch(Future::isDone)) {
        assertThat(SystemReader.getInstance().getHostname()).isEqualTo("the host's");
        Thread.sleep(1);
      }
      for (Future<Integer> run : runs) {
        assertThat(run.get()).isZero();
      }
      assertThat(state()).isEqualTo(before);
      try (Stream<Path> left = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
        assertThat(left.map(Path::toString)).noneMatch(name -> name.contains("snaprepo"));
      }
    }

    private static int run(Environment env, String line) {
      return Main.run(List.of(line.split(" ")), System.in, System.out, System.err, env);
    }

    private static List<Object> state() throws ReflectiveOperationException {
      return List.of(
          SystemReader.getInstance(),
          field(WindowCache.class, "cache", null),
          field(FS_POSIX.class, "umask", FS.DETECTED),
          Map.copyOf(System.getProperties()),
          Set.copyOf(
              ((Map<?, ?>)
                      field(Class.forName("java.lang.ApplicationShutdownHooks"), "hooks", null))
                  .keySet()));
    }

    private static Object field(Class<?> type, String name, Object owner)
        throws ReflectiveOperationException {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    }
  }

  @Test
  void runsAtOnceLeaveTheProcessAsTheyFoundIt() throws IOException {
    write("in/1/f", "f");

    sh(
        """
        mkdir ~/tmp
        %s --add-opens java.base/java.lang=ALL-UNNAMED \
          -Duser.home=$HOME -Djava.io.tmpdir=$HOME/tmp '%s'
        """
            .formatted(java(), Program.class.getName()));
    assertThat(lines("for repo in a b c?; do git -C $repo rev-list --count HEAD; done"))
        .containsExactly("2", "2", "2");
    assertThat(sh("ls -A ~")).doesNotContain(".config");
  }
}
