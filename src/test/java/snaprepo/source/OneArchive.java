package snaprepo.source;

import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import snaprepo.testing.Workspace;

/** Helps tests that import one archive at a time. */
abstract class OneArchive extends Workspace {
  /** Asserts the tree of an archive, and returns the warnings. */
  final String gives(String name, byte[] archive, Map<String, Object> tree, String... options)
      throws IOException {
    write("in/" + name, archive);
    String[] all =
        Stream.concat(Stream.of("-q", "--strip", "0", "--bare"), Stream.of(options))
            .toArray(String[]::new);
    String said = snaprepo("import in out", all).ok().err();
    assertHolds("out", "master", tree);
    sh("rm -rf in out");
    return said.replaceAll("warning: .*\\.date.*\n", "");
  }

  /** Asserts that an archive is refused with these words, and returns the message. */
  final String refuses(String name, byte[] archive, String... words) throws IOException {
    write("in/" + name, archive);
    String said = snaprepo("import in out").ends(1, words).err();
    sh("rm -rf in; test ! -e out");
    return said;
  }

  /** Returns what a script prints. */
  final byte[] output(String script) throws IOException {
    sh("{ " + script + "\n} > output");
    return read("output");
  }
}
