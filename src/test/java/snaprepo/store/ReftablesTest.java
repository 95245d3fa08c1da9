package snaprepo.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.internal.storage.io.BlockSource;
import org.eclipse.jgit.internal.storage.reftable.LogCursor;
import org.eclipse.jgit.internal.storage.reftable.MergedReftable;
import org.eclipse.jgit.internal.storage.reftable.ReftableReader;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdRef;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Ref;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The installed git may be too old for reftables, so JGit reads the result. */
class ReftablesTest {
  private static final ObjectId ID = ObjectId.fromString("1".repeat(40));
  private static final PersonIdent WHO =
      new PersonIdent("Test", "test@example.org", Instant.EPOCH, ZoneOffset.UTC);

  @TempDir Path gitDir;

  private void set(String ref, String why) throws IOException {
    try (Reftables tables = new Reftables(gitDir, Sharing.NONE)) {
      tables.commit(
          List.of(new ObjectIdRef.PeeledNonTag(Ref.Storage.PACKED, ref, ID)),
          List.of(new Reftables.Log(ref, ObjectId.zeroId(), ID, WHO, why)));
    }
  }

  private List<String> reflog(String ref) throws IOException {
    List<ReftableReader> tables = new ArrayList<>();
    for (String name : Files.readAllLines(Reftables.listOf(gitDir))) {
      byte[] table = Files.readAllBytes(gitDir.resolve("reftable").resolve(name));
      tables.add(new ReftableReader(BlockSource.from(table)));
    }
    List<String> reasons = new ArrayList<>();
    try (LogCursor cursor = new MergedReftable(tables).seekLog(ref)) {
      while (cursor.next()) {
        reasons.add(cursor.getReflogEntry().getComment());
      }
    }
    return reasons;
  }

  @Test
  void namesMergeInTheOrderOfTheirBytes() throws IOException {
    List<String> refs = List.of("refs/heads/x（1）", "refs/heads/x🚀");
    for (String ref : refs) {
      set(ref, "made");
    }
    assertThat(Files.readAllLines(Reftables.listOf(gitDir))).hasSize(1);
    for (String ref : refs) {
      assertThat(Reftables.read(gitDir, ref)).isEqualTo(ID.name());
      assertThat(reflog(ref)).containsExactly("made\n");
    }
  }

  @Test
  void aDeletedBranchLosesItsReflog() throws IOException {
    set("refs/heads/a", "first");
    set("refs/heads/a", "second");
    set("refs/heads/ab", "kept");
    // A table with a name like git's is never merged, so its entries must be overridden.
    Path list = Reftables.listOf(gitDir);
    List<String> names = Files.readAllLines(list);
    for (String name : names) {
      Files.move(list.resolveSibling(name), list.resolveSibling("0x" + name));
    }
    Files.write(list, names.stream().map(name -> "0x" + name).toList());
    set("refs/heads/a", "third");
    try (Reftables tables = new Reftables(gitDir, Sharing.NONE)) {
      tables.commit(
          List.of(new ObjectIdRef.Unpeeled(Ref.Storage.NEW, "refs/heads/a", null)), List.of());
    }
    assertThat(reflog("refs/heads/a")).isEmpty();
    set("refs/heads/a", "anew");
    assertThat(reflog("refs/heads/a")).containsExactly("anew\n");
    assertThat(reflog("refs/heads/ab")).containsExactly("kept\n");
  }
}
