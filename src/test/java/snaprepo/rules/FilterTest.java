package snaprepo.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Workspace;

class FilterTest extends Workspace {
  /** Upper-cases on clean and lower-cases on smudge. Some file names make it misbehave. */
  private static final String PROCESS =
      """
      #!/bin/bash
      export LC_ALL=C
      echo started >> "$HOME/log"
      list() { got=; while IFS= read -rN4 n && [ "$n" != 0000 ]; do IFS= read -rN$((16#$n - 4)) p; got+=$p; done; [ -n "$n" ]; }
      send() { for p; do printf '%04x%s' $((${#p} + 4)) "$p"; done; printf 0000; }
      list; send git-filter-server version=2
      list; send capability=clean capability=smudge
      while list; do
        request=$got; list
        case $request in
          *error*) send status=error ;;
          *abort*) send status=abort ;;
          *crash*) exit 1 ;;
          *late*) send status=success; send half; send status=error ;;
          *=clean*) send status=success; got=${got^^}; send "${got:0:60000}" "${got:60000}"; send ;;
          *) send status=success; got=${got,,}; send "${got:0:60000}" "${got:60000}"; send ;;
        esac
      done
      """;

  @BeforeEach
  void useTheFilterEverywhere() throws IOException {
    write("in/1/.gitattributes", "*.x filter=mine\n");
    writeScript("filter", PROCESS);
  }

  @Test
  void commandsRunOnlyOnRequestAndGetNamesAsData() throws IOException {
    String name = "a'b\" $(touch pwned) `id` %s \\n\udce9\n.x";
    write("in/1/" + name, "text", "in/1/.git/config", "[filter \"mine\"]\nclean = touch ~/pwned\n");
    sh(
        """
        git config --global filter.mine.clean 'printf %%s %f >> ~/names; tr a-z A-Z'
        git config --global filter.mine.smudge 'tr A-Z a-z'
        """);
    imported();
    assertThat(home.resolve("names")).doesNotExist();
    snaprepo("import in filtered --gitattributes").ok();
    assertHolds("filtered", "1", ".gitattributes", "*.x filter=mine\n", name, "TEXT");
    assertThat(sh("cat ~/names filtered/*.x; find .. -name pwned")).isEqualTo(name + "text");
    assertThat(snaprepo("archive -r filtered 1").ok().out())
        .contains("text")
        .doesNotContain("TEXT");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "~/name %f",
        "~/name '%f'",
        "sh -c '~/name %f'",
        "bash -eu -o pipefail -c '~/name \"%f\" | cat'",
        "sh -c \"~/name %f\"",
        "sh -c \"~/name '%f'\"",
        "eval '~/name %f'",
        "echo \"~/name %f\" | sh",
        "printf %%s \"$(~/name %f)\"",
        "printf %%s '<%f>' | tr -d '<>'"
      })
  void thePathIsDataInsideAnyQuotes(String command) throws IOException {
    String odd = "a'b\" $(touch pwned) `touch pwned`; \\ *\udce9.x";
    write(files().file("in/1/plain.x", "").file("in/1/" + odd, ""));
    env.put("COMMAND", command);
    sh(
        """
        printf '#!/bin/sh\\n[ $# = 1 ] && printf %%s "$1"' > ~/name; chmod +x ~/name
        git config --global filter.mine.clean "$COMMAND"
        """);
    imported("--gitattributes", "--bare");
    assertThat(
            sh("git -C out ls-tree --object-only 1 | xargs git -C out show; find .. -name pwned"))
        .isEqualTo("*.x filter=mine\n" + odd + "plain.x");
  }

  @Test
  void aFailingCommandIsAnErrorOnlyIfRequired() throws IOException {
    write("in/1/a.x", "text");
    snaprepo("import in unknown --gitattributes").ends(0, "no filter 'mine'");
    sh("git config --global filter.mine.clean 'echo half; exit 3'");
    imported("--gitattributes").ends(0, "warning: the filter 'mine' failed to clean a.x");
    assertThat(sh("git -C out show 1:a.x; git config --global filter.mine.required true"))
        .isEqualTo("text");
    snaprepo("import in required --gitattributes").ends(1, "a.x", "exit code 3");
    assertThat(dir.resolve("required")).doesNotExist();
  }

  @Test
  void oneProcessServesTheWholeRun() throws IOException {
    write(
        files()
            .file("in/1/a.x", "one")
            .file("in/2/.gitattributes", "*.x filter=mine\n")
            .file("in/2/a.x", "x".repeat(70_000))
            .file("in/2/empty.x", ""));
    sh(
        """
        git config --global filter.mine.process $PWD/filter
        git config --global filter.mine.required true
        """);
    snaprepo("import in out --gitattributes").ok();
    assertThat(sh("cat ~/log; git -C out show 1:a.x 2:a.x; cmp out/a.x in/2/a.x"))
        .isEqualTo("started\nONE" + "X".repeat(70_000));
  }

  @ParameterizedTest
  @CsvSource({"error, NEXT", "late, NEXT", "crash, NEXT", "abort, next"})
  void aProcessThatFailsOnOneFile(String fault, String next) throws IOException {
    write("in/1/" + fault + ".x", "text", "in/1/z.x", "next");
    sh("git config --global filter.mine.process $PWD/filter");
    imported("--gitattributes", "--bare").ends(0, "failed to clean " + fault + ".x");
    assertThat(
            sh(
                "git -C out show 1:"
                    + fault
                    + ".x 1:z.x; git config --global filter.mine.required true"))
        .isEqualTo("text" + next);
    snaprepo("import in required --gitattributes").ends(1, fault + ".x", "required");
  }

  @Test
  void gitLfs() throws IOException {
    needs("git-lfs");
    sh("git lfs install --skip-repo");
    write("in/1/.gitattributes", "*.iso filter=lfs -text\n", "in/1/a.iso", "small");
    snaprepo("import in out --gitattributes --dry-run").ok();
    imported("--gitattributes");
    assertThat(sh("git -C out show 1:a.iso")).contains("oid sha256:");
    assertThat(sh("cd out; git status --porcelain; git lfs fsck >&2; cat a.iso"))
        .isEqualTo("small");

    // The checkout has a small file of the same name, which must not cut this one short.
    byte[] large = Fixtures.noise(new Random(1), 5 << 20);
    write("in/1/a.iso", large);
    String before = sh("find out -type f | sort");
    snaprepo("verify in out --gitattributes").ends(3);
    assertThat(sh("find out -type f | sort")).isEqualTo(before);
    sh("git init -q --bare origin; git -C out remote add origin file://$PWD/origin");
    snaprepo("commit -r out -b master --gitattributes --push origin in/1").ok();
    assertThat(read("out/a.iso")).isEqualTo(large);
    assertThat(
            sh(
                """
                git -C out status --porcelain
                git clone -q file://$PWD/origin clone
                cmp clone/a.iso out/a.iso
                """))
        .isEmpty();

    write("other/f", "f");
    snaprepo("commit -r out -b master other").ok();
    assertThat(sh("ls out")).isEqualTo("f");
  }
}
