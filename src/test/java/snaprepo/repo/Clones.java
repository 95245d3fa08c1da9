package snaprepo.repo;

import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** Starts a test with the repository {@code up}, its bare copy {@code origin}, and a new site. */
abstract class Clones extends Workspace {
  @BeforeEach
  final void createOrigin() throws IOException {
    write(
        files()
            .file("up/README", "readme\n")
            .file("up/docs/index.html", "old\n")
            .file("up/docs/gone.html", "gone\n")
            .file("site/index.html", "new\n")
            .file("site/added.html", "added\n"));
    sh(
        """
        cd up
        git init -qb main
        git add -A
        git commit -qm one
        cname=$(printf '100644 blob %s\\tCNAME' $(echo cname | git hash-object -w --stdin))
        git branch pages $(git commit-tree -m cname $(echo "$cname" | git mktree))
        git clone -q --bare . ../origin
        git -C ../origin config uploadpack.allowFilter true
        git remote add origin ../origin
        """);
  }

  /** Makes the clone {@code c}. */
  final void cloneWith(String options) throws IOException {
    sh("git clone -q " + options + " file://$PWD/origin c");
  }

  /**
   * Installs a hook. Its script runs in the test's folder, and its git finds repositories afresh.
   */
  final void hook(String path, String script) throws IOException {
    writeScript(
        path,
        "#!/bin/bash\nunset $(compgen -v GIT_ | grep -Ev 'NOSYSTEM|PROTOCOL')\ncd "
            + dir
            + "\n"
            + script
            + "\n");
  }

  /** Commits the site as the folder docs of main in {@code c}. */
  final Run commitDocs(String... more) {
    return snaprepo("commit -r c -b main --into docs -m ours site", more);
  }

  /**
   * Runs snaprepo in a new process, to test what a run takes from that. The setup runs in the shell
   * that then becomes the process.
   */
  final Run inOwnProcess(String setup, String line) throws IOException {
    return trySh(setup + "; exec " + java() + "snaprepo.cli.Main " + line);
  }

  final String status(String folder) throws IOException {
    return sh("git -C " + folder + " status --porcelain");
  }
}
