package snaprepo.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Repository;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.history.TagNames;
import snaprepo.testing.Generated;

class NamesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.9 0.10 1.0~x 1.0.dev1 1.0-alpha 1.0a1 1.0b1 1.0-beta2 1.0-beta10 1.0rc1 1.0 1.0a 1.0b"
            + " 1.0p1 1.0.1 1.9 1.10 1.99999999999999999999999",
        "v1.0 1.1 V1.2",
        "foo_1.2~rc1.orig foo_1.2.orig foo_1.2.1.orig",
        "p-1.0-rc1-src p-1.0-src p-1.0a-src",
        "alpha beta charlie dev",
        "2001-09-30 2001-10-01"
      })
  void versionOrder(String names) {
    List<String> expected = List.of(names.split(" "));
    for (int seed = 0; seed < 20; seed++) {
      List<String> shuffled = new ArrayList<>(expected);
      Collections.shuffle(shuffled, new Random(seed));
      assertThat(VersionNames.sorted(shuffled, name -> name)).isEqualTo(expected);
    }
  }

  @Test
  void anyNamesSortTheSameFromAnyStart() {
    Random random = new Random(5);
    List<String> names =
        new ArrayList<>(
            Stream.generate(
                    () ->
                        Generated.text(
                            random,
                            List.of(
                                "0", "1", "10", ".", "-", "~", "a", "rc", "v", "é", "\udce9", "٣"),
                            6))
                .limit(3000)
                .toList());
    List<String> sorted = VersionNames.sorted(names, name -> name);
    Collections.shuffle(names, random);
    assertThat(VersionNames.sorted(names, name -> name)).isEqualTo(sorted);
  }

  @ParameterizedTest
  @CsvSource({
    "foo-1.2, 1.2",
    "foo_1.2.orig, 1.2",
    "v1.2, 1.2",
    "log4j-1.2.17, 1.2.17",
    "7zip-9.20, 9.20",
    "go1.21, 1.21",
    "foo-2d-3, 3",
    "foo-v2, 2",
    "foo-1.2-rc1, 1.2-rc1",
    "initial, initial"
  })
  void versionPart(String name, String version) {
    assertThat(VersionNames.version(name)).isEqualTo(version);
  }

  @Test
  void anyNameEscapesToAValidTagAndAValidTagStays() {
    Random random = new Random(6);
    for (int i = 0; i < 20_000; i++) {
      String name =
          Generated.text(
              random,
              List.of("a", ".", "/", "@", "{", "~", ":", " ", "\n", ".lock", "*", "\\", "é"),
              6);
      if (!name.isEmpty()) {
        assertThat(Repository.isValidRefName("refs/tags/" + TagNames.escape(name)))
            .as(name)
            .isTrue();
        assertThat(TagNames.escape(name).equals(name))
            .as(name)
            .isEqualTo(Repository.isValidRefName("refs/tags/" + name) && !name.contains(".lock/"));
      }
    }
  }
}
