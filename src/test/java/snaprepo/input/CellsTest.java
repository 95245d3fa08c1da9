package snaprepo.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Generated;

class CellsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.10",
        "007",
        "1e3",
        "2001-02-03",
        "1/2",
        "Mar 4",
        "SEPT2",
        "12:30 PM",
        "50%",
        "TRUE",
        "=A1",
        "+1",
        "-x",
        "@a",
        "'1.10"
      })
  void whatASpreadsheetWouldChangeIsMarked(String text) {
    assertThat(Cells.write(text)).isEqualTo("'" + text);
  }

  @Test
  void anyTextComesBackFromItsCell() {
    assertThat(List.of("v1.10", "'tis", "p-1.0.tar.gz", "Größe", "maint/1.0"))
        .allMatch(text -> Cells.write(text).equals(text));
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String text =
          Generated.text(
              random,
              List.of(
                  "'", "$'", "1", ".", "a", " ", "\n", "\r", "\\", "\\x41", "=", "-", "(none)", "é",
                  "\udce9", "\u202e"),
              5);
      Cells.Cell cell = Cells.read(Cells.write(text));
      assertThat(cell.trimmed()).isEqualTo(text);
      assertThat(cell.saysNone()).isFalse();
    }
  }
}
