package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;

class FaultIT extends Installed {
  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM", "KILL"})
  void aSignalLeavesNoOutputAndTheNextRunClearsUp(String signal) throws IOException {
    // The filter holds the run, with objects written but no ref, for as long as ~/hold exists.
    write("in/2/.gitattributes", "f filter=hold\n", "in/2/f", "");
    sh(
        """
        git config --global filter.hold.clean 'touch ~/held; while [ -e ~/hold ]; do sleep 0.05; done; cat'
        git init -q --bare r
        """);
    for (String command :
        List.of(
            "import --gitattributes in out",
            "commit --gitattributes -r r -b b --tag t in/1 in/2")) {
      // The run must not inherit an ignored SIGINT, as it would if the build runs in the
      // background.
      Run stopped =
          trySh(
              """
              rm -f ~/held; touch ~/hold
              env --default-signal=INT snaprepo %s >/dev/null 2>&1 &
              until [ -e ~/held ]; do kill -0 $!; sleep 0.05; done
              kill -%s $!
              wait $! || kill -l $?
              rm ~/hold
              """
                  .formatted(command, signal));
      assertThat(stopped.ok().out()).isEqualTo(signal + "\n");
      assertThat(lines("find . -name '*snaprepo-*' -prune")).hasSize(signal.equals("KILL") ? 1 : 0);
      assertThat(sh("git -C r for-each-ref; ls"))
          .isEqualTo(command.startsWith("import") ? "in\nr" : "in\nout\nr");
      snaprepo(command).ok();
      assertThat(sh("find . -name '*snaprepo*'")).isEmpty();
    }
    assertSound("out");
    assertSound("r");
  }

  @Test
  void aKillDuringThePushLeavesNoRefToWhatIsNotStored() throws IOException {
    sh(
        """
        git init -q --bare origin
        git clone -q origin c
        printf '#!/bin/sh\\nkill -9 $(cat ~/pid); echo $PPID > ~/pusher' > c/.git/hooks/pre-push
        chmod +x c/.git/hooks/pre-push
        bash -c 'echo $$ > ~/pid; exec snaprepo commit -r c -b master --push origin in/1' || true
        until [ -s ~/pusher ] && ! grep -qs '^State:.[^Z]' /proc/$(cat ~/pusher)/status; do
          sleep 0.05
        done
        rm c/.git/hooks/pre-push
        git -C c fsck
        snaprepo commit -r c -b master --skip-unchanged --push origin in/1
        """);
    assertThat(log("c", "%s", "origin/master")).hasSize(1);
    assertThat(sh("cat c/f")).isEqualTo("one");
    assertSound("c");
  }

  /** A limit on the size of files makes writing fail as a full disk does. */
  @Test
  void aFullDiskLeavesNothing() throws IOException {
    for (int n = 1; n <= 4; n++) {
      write("in/" + n + "/noise", Fixtures.noise(new Random(n), 3 << 20));
    }
    snaprepo("import -q in whole").ok();
    sh("git init -q r");
    for (String command :
        List.of(
            "import in out",
            "commit -r r -b master in",
            "export whole out",
            "archive -r whole -o out HEAD")) {
      trySh("ulimit -f 2000; snaprepo " + command).ends(1, "cannot write", "File too large");
      assertThat(sh("ls -A . r; git -C r for-each-ref; find r/.git/objects -type f"))
          .isEqualTo(".:\nin\nr\nwhole\n\nr:\n.git");
    }
    trySh("snaprepo commit -r r in/1/f > /dev/full").ends(1, "standard output");
  }

  @Test
  void anUnreadableFileIsNamed() throws IOException {
    // Root reads anything unless it gives up the right to.
    String restricted =
        sh("id -u").equals("0") ? "setpriv --bounding-set=-dac_override,-dac_read_search " : "";
    needs(restricted.isEmpty() ? "sh" : "setpriv");
    write("in/1/private/key", "");
    trySh("chmod 0 in/1/private; " + restricted + "snaprepo import in out")
        .ends(1, "cannot read in/1/private: permission denied");
    trySh("chmod 0 in/1/f; " + restricted + "snaprepo import in out --exclude private/")
        .ends(1, "cannot read in/1/f: permission denied");
    assertThat(sh("ls -A")).isEqualTo("in");
  }
}
