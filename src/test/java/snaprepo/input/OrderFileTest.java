package snaprepo.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import snaprepo.core.text.Text;
import snaprepo.source.ArchiveOptions;
import snaprepo.testing.Generated;

class OrderFileTest {
  @Test
  void anyOrderFileGivesAListOrAUserError() {
    List<Snapshot> snapshots =
        Stream.of("a", "b", "a b", "1.0")
            .map(
                name ->
                    Snapshot.of(
                        name,
                        Path.of(name),
                        Artifact.Kind.FOLDER,
                        new ArchiveOptions(null, null, 1)))
            .toList();
    Generated.check(
        List.of(
            "a", "b", " ", "\n", "\r", "#", "/", "./", "\\", "1.0", ".zip", "\0", "\uFEFF",
            "\udcff"),
        text ->
            OrderFile.read(
                new SidecarText("order", Text.encode(text), warning -> {}),
                snapshots,
                name -> false),
        (text, listed) -> assertThat(listed).isNotEmpty().doesNotHaveDuplicates());
  }
}
