package snaprepo.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.TreeFormatter;
import org.junit.jupiter.api.Test;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Workspace;

class PackInserterTest extends Workspace {
  @Test
  void basesThatLeftMemoryAreReadBackAndDroppedBasesAreReplaced() throws IOException {
    sh("git init -q --bare r");
    byte[][] files =
        IntStream.range(0, 12)
            .mapToObj(i -> Fixtures.noise(new Random(i), 1 << 20))
            .toArray(byte[][]::new);
    try (PackInserter inserter =
        new PackInserter(dir.resolve("r/objects"), null, PackInserter.Load.ONE_TREE, 0)) {
      List<ObjectId> trees = new ArrayList<>();
      for (int version = 0; version < 4; version++) {
        TreeFormatter tree = new TreeFormatter();
        for (int i = 0; i < files.length; i++) {
          files[i][version * 1000]++;
          String name = Character.toString('a' + i);
          tree.append(
              name,
              FileMode.REGULAR_FILE,
              inserter.insert(
                  OBJ_BLOB,
                  TreePath.of(name),
                  files[i].length,
                  new ByteArrayInputStream(files[i])));
        }
        trees.add(inserter.insert(tree));
      }
      assertThat(inserter.publish(trees.subList(1, 4), Sharing.NONE))
          .isBetween(12L << 20, 13L << 20);
      for (int i = 1; i < 4; i++) {
        sh("git -C r tag t" + i + " " + trees.get(i).name());
      }
    }
    assertSound("r");
    assertThat(Text.encode(trySh("git -C r cat-file blob t3:a").out())).isEqualTo(files[0]);
  }

  @Test
  void objectsInsertedAfterPreviewArePublished() throws IOException {
    sh("git init -q --bare r");
    try (PackInserter inserter =
        new PackInserter(dir.resolve("r/objects"), null, PackInserter.Load.ONE_TREE, 0)) {
      TreeFormatter tree = new TreeFormatter();
      tree.append("a", FileMode.REGULAR_FILE, inserter.insert(OBJ_BLOB, Text.encode("early")));
      inserter.preview();
      tree.append("b", FileMode.REGULAR_FILE, inserter.insert(OBJ_BLOB, Text.encode("late")));
      ObjectId id = inserter.insert(tree);
      inserter.preview();
      inserter.publish(List.of(id), Sharing.NONE);
      sh("git -C r tag t " + id.name());
    }
    assertSound("r");
    assertThat(sh("git -C r cat-file blob t:b")).isEqualTo("late");
  }

  @Test
  void closingWithoutPublishingLeavesNothing() throws IOException {
    write("objects/", "");
    try (PackInserter inserter =
        new PackInserter(dir.resolve("objects"), null, PackInserter.Load.SERIES, 2)) {
      inserter.insert(OBJ_BLOB, new byte[100]);
    }
    assertThat(sh("ls -A objects")).isEmpty();
  }
}
