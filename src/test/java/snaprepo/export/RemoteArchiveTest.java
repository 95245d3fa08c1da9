package snaprepo.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.io.DiskPaths;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** {@code archive --remote}, and partial clones: what is not here is fetched. */
class RemoteArchiveTest extends Workspace {
  private String url;

  @BeforeEach
  void createHost() throws IOException {
    url = "file://" + dir + "/host.git";
    sh(
        """
        git init -qb main r
        cd r
        mkdir -p docs/deep
        echo 'version export-subst' > .gitattributes
        echo '$Format:%H %h %p %aN %D %(describe)$' > version
        for n in 1 2 3; do
          echo $n > docs/deep/page
          echo file $n > file
          echo "Proper <test@example.org>" > .mailmap
          git add -A
          GIT_COMMITTER_DATE="2001-01-0$n 12:00 +0100" git commit -qm $n
        done
        git tag -am first v1 main~2
        git tag v2 main~1
        git branch v2 main~2
        git branch side main~1
        git clone -q --mirror . ../host.git
        cd ../host.git
        git update-ref refs/pull/1/head main
        git config uploadpack.allowFilter true
        """);
  }

  /** Lists a tar's names, modes, times, content and commit id. */
  private String listing(String tar) throws IOException {
    return sh(
        "tar --full-time -tvf "
            + tar
            + "; tar -xOf "
            + tar
            + "; git get-tar-commit-id < "
            + tar
            + " || true");
  }

  private void assertSameAsOnHost(String folder, String source, String line) throws IOException {
    String out = home + "/ours.tar";
    assertThat(
            snaprepoIn(
                    dir.resolve(folder),
                    new byte[0],
                    "archive -o " + out + " " + source + " " + line)
                .ok()
                .err())
        .isEmpty();
    sh("git -C host.git archive -o ~/gits.tar " + line);
    assertThat(listing(out)).isEqualTo(listing("~/gits.tar"));
  }

  private List<String> traced(String word) throws IOException {
    return lines("grep -F '" + word + "' ~/trace; rm ~/trace");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HEAD",
        "side",
        "v1",
        "v2",
        "heads/v2",
        "refs/pull/1/head",
        "main~1",
        "--prefix=p/ v1^0 docs"
      })
  void aNameMeansWhatItMeansOnTheHost(String line) throws IOException {
    assertSameAsOnHost(".", "--remote " + url, line);
    assertThat(lines("ls -A")).containsExactly("host.git", "r");
  }

  @Test
  void idsWorkEvenWhereTheHostGivesOutOnlyRefs() throws IOException {
    sh("cd host.git; git tag -d v2; git branch -D side");
    String id = sh("git -C r rev-parse main~1");
    assertSameAsOnHost(".", "--remote host.git", id);
    assertSameAsOnHost(".", "--remote host", id.substring(0, 8));
    sh(
        "git config --global protocol.version 0; git -C host.git config uploadpack.allowFilter"
            + " false");
    assertSameAsOnHost(".", "--remote " + url, id);
  }

  @Test
  void aFolderTakesOneShallowFetchAndHasItsCommitsDate() throws IOException {
    env.put("GIT_TRACE", home + "/trace");
    snaprepo("archive -o a.tar --remote " + url + " v2:docs").ok();
    assertThat(traced("git fetch")).singleElement().asString().contains("--depth=1");
    assertThat(listing("a.tar")).contains("2001-01-02 11:00:00 deep/page\n2");
  }

  @Test
  void aDetachedHeadTagsOfOtherThingsAndABundleAreNoObstacle() throws IOException {
    sh(
        """
        cd host.git
        git update-ref --no-deref HEAD main
        git tag -am tree tree v1^{tree}
        git tag -am blob blob v1:file
        git bundle create -q ../all.bundle --all
        """);
    assertSameAsOnHost(".", "--remote " + url, "main");
    assertSameAsOnHost(".", "--remote all.bundle", "main");
    sh("git -C host.git tag plain side^{tree}");
    assertSameAsOnHost(".", "--remote " + url, "main");
  }

  @Test
  void theHostsReplacementsApply() throws IOException {
    sh(
        """
        cd host.git
        git replace $(git rev-parse main:file) $(echo other | git hash-object -w --stdin)
        git replace --graft main main~2
        """);
    assertSameAsOnHost(".", "--remote " + url, "main");
    assertSameAsOnHost(".", "--remote " + url, "main~1");
  }

  @Test
  void inACloneARemotesNameWorksAndTheCloneStaysAsItIs() throws IOException {
    sh("cd r; git remote add up ../host.git; git config url." + url + ".insteadOf short:");
    String state = "find r -type f -exec cksum {} + | sort";
    String before = sh(state);
    assertSameAsOnHost("r/docs", "--remote up", "v1");
    assertSameAsOnHost(".", "-r r --remote short:", "v1");
    assertThat(sh(state)).isEqualTo(before);
  }

  @Test
  void aHostOfPlainFilesHasNoShallowFetchAndGetsTheClonesHeadersOnce() throws IOException {
    sh(
        """
        git -C host.git update-server-info
        git config --global http.extraHeader 'X-Who: user'
        git -C r config http.extraHeader 'X-Who: clone'
        """);
    List<List<String>> headers = new CopyOnWriteArrayList<>();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          headers.add(exchange.getRequestHeaders().get("X-Who"));
          Path file = dir.resolve(exchange.getRequestURI().getPath().substring(1));
          exchange.sendResponseHeaders(Files.exists(file) ? 200 : 404, 0);
          exchange.getResponseBody().write(DiskPaths.readIfExists(file));
          exchange.close();
        });
    server.start();
    try {
      String address = "127.0.0.1:" + server.getAddress().getPort();
      assertSameAsOnHost("r", "--remote http://" + address + "/host.git", "side");
      assertThat(headers).containsOnly(List.of("user", "clone"));
      Run refused = snaprepo("archive --remote http://me:secret@" + address + "/none.git HEAD");
      assertThat(refused.ends(1, "could not fetch from http://" + address).err())
          .doesNotContain("secret");
    } finally {
      server.stop(0);
    }
  }

  @Test
  void whatIsNotThereIsNamed() throws IOException {
    snaprepo("archive -o a.tar --remote host.git v9").ends(1, "host.git has no branch or tag 'v9'");
    snaprepo("archive -o a.tar --remote host.git v1:none").ends(1, "'v1:none' is not");
    snaprepo("archive -o a.tar --remote host.git " + "1".repeat(40)).ends(1, "is not a commit");
    snaprepo("archive -o a.tar --remote ./nowhere HEAD").ends(1, "could not fetch from ./nowhere");
    snaprepo("archive --remote host.git --worktree-attributes HEAD").ends(2, "no work tree");
    sh("git init -q --object-format=sha256 r/new; git -C r/new commit -q --allow-empty -m m");
    snaprepo("archive -o a.tar --remote r/new HEAD").ends(1, "SHA-1");
    assertThat(lines("ls -A")).containsExactly("host.git", "r");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blob:none", "tree:0"})
  void aPartialCloneFetchesWhatItNeedsInBatches(String filter) throws IOException {
    sh("for c in a b; do git clone -q --mirror --filter=" + filter + " " + url + " $c; done");
    assertSameAsOnHost(".", "-r a", "v1 docs version");
    assertThat(sh("git -C a rev-list --objects --missing=print v1"))
        .contains("?" + sh("git -C r rev-parse v1:file"));
    snaprepo("archive -r a -o a.tar side:docs/deep").ok();
    assertThat(sh("tar -xOf a.tar")).isEqualTo("2");
    env.put("GIT_TRACE", home + "/trace");
    snaprepo("export b partial").ok();
    assertThat(traced("git fetch")).hasSizeBetween(1, 2);
    snaprepo("export host.git whole").ok();
    assertThat(sh("diff -r partial whole")).isEmpty();
    sh("mv host.git gone");
    snaprepo("archive -r a HEAD").ends(1, "partial clone", "could not fetch");
  }
}
