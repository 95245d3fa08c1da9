package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class VerifyTest extends Workspace {
  @Test
  void listsEveryDifferenceAndWritesNothing() throws IOException {
    write(
        files()
            .file("in/1/edited", "1")
            .file("in/1/gone", "g")
            .file("in/1/mode", "m")
            .file("in/1/fine", "f")
            .file("in/1/x.o", "o")
            .file("in/2.zip", Fixtures.zip(Fixtures.files("p/f", "")))
            .file("extra/L", "l"));
    imported("extra", "--exclude", "*.o", "--tag", "v{name}");
    String verify = "verify in out extra --exclude *.o --tag v{name} --annotate -b main";
    assertThat(snaprepo(verify).ok().out()).startsWith("Verified 2 snapshots");
    sh("cd in/1; echo 2 > edited; rm gone; chmod +x mode; touch added; mkdir ../3");
    String before = sh("ls -lRA --full-time out");
    assertThat(snaprepo(verify + " -q").ends(3).out().lines())
        .containsExactly(
            "1: missing from the tag: added",
            "1: different content: edited",
            "1: extra in the tag: gone",
            "1: different mode: mode",
            "3: missing tag v3");
    Run json = snaprepo(verify + " --json").ends(3);
    assertThat(json.json("status")).containsExactly("different", "same", "missing");
    assertThat(json.json("change")).containsExactly("missing", "content", "extra", "mode");
    assertThat(sh("ls -lRA --full-time out")).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rm -f $a", "cp -f $b $a", "chmod +w $a; truncate -s 12 $a"})
  void contentThatCannotBeReadBackIsADifference(String damage) throws IOException {
    write("in/1/a", "aaaa", "in/1/b", "bbbb");
    sh("git init -q --bare out");
    imported("--append");
    sh(
        "cd out; at() { git rev-parse 1:$1 | sed 's|..|objects/&/|'; }; a=$(at a); b=$(at b); "
            + damage);
    assertThat(snaprepo("verify -q in out").ends(3).out())
        .isEqualTo("1: damaged in the repository: a\n");
  }

  @Test
  void aDamagedPackIsADifference() throws IOException {
    write("in/1/a", Fixtures.noise(new Random(1), 9000));
    imported("--bare");
    sh(
        """
        chmod +w out/objects/pack/*
        printf xx | dd of=$(ls out/objects/pack/*.pack) bs=1 seek=4000 conv=notrunc status=none
        touch -d yesterday out/objects/pack
        """);
    assertThat(snaprepo("verify -q in out").ends(3).out()).contains("damaged");
  }
}
