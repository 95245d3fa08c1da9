package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Blob;
import snaprepo.testing.Workspace;

/** Writes to real exFAT and NTFS images. Those tests are skipped where they cannot be mounted. */
class DrivesTest extends Workspace {
  private static final String SETTINGS =
      " config --get-regexp 'core.(symlinks|ignorecase|filemode)' | sort";

  private boolean mounted;

  private void mount(String kind) throws IOException {
    env.put("PATH", env.get("PATH") + ":/usr/sbin:/sbin");
    needs("mkfs.exfat", "mount.exfat-fuse", "mkntfs", "ntfs-3g");
    sh("mkdir drive; truncate -s 16M image");
    String script;
    if (kind.equals("exFAT")) {
      sh("mkfs.exfat image");
      // A loop device that is detached while in use goes away when the drive is unmounted.
      script =
          "loop=$(losetup -f --show image); trap 'losetup -d $loop' EXIT;"
              + " mount.exfat-fuse $loop drive";
    } else {
      sh("mkntfs -Ffq image");
      script = "ntfs-3g -o windows_names image drive";
    }
    mounted = trySh(script).code() == 0;
    assumeTrue(mounted, "mounting needs root, FUSE and loop devices");
  }

  @AfterEach
  void unmount() throws IOException {
    if (mounted) {
      String left = sh("find drive -name '.snaprepo-*'; umount drive");
      assertThat(left).as("scratch folders that were left").isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exFAT", "NTFS"})
  void anImportIsLikeACloneAndCanBeContinued(String kind) throws IOException {
    mount(kind);
    write(files().file("in/1/Readme", "1").file("in/1/Doc/a", "a").file("in/1/run", Blob.exe("")));
    sh("ln -s Readme in/1/link; mkdir drive/.snaprepo-0123456789abcdef");
    assertThat(snaprepo("import -q in drive/out").ok().err()).isEmpty();
    sh("git clone -q drive/out drive/clone; diff -r --no-dereference -x .git drive/{out,clone}");
    assertThat(sh("git -C drive/out" + SETTINGS)).isEqualTo(sh("git -C drive/clone" + SETTINGS));

    write("in/2/README", "2", "in/2/doc/a", "a", "in/2/doc/b", "b", "in/2.date", "2020-01-01");
    sh("ln -s README in/2/link");
    assertThat(snaprepo("import -q --append in drive/out").ok().err()).isEmpty();
    assertThat(lines("ls drive/out")).containsExactly("README", "doc", "link");
    assertThat(sh("git -C drive/out status --porcelain")).isEmpty();
    snaprepo("verify in drive/out").ok();
    assertSound("drive/out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exFAT", "NTFS"})
  void aForbiddenNameIsNamed(String kind) throws IOException {
    mount(kind);
    write("in/1/what?", "1", "plain/1/f", "1");
    snaprepo("import in drive/out").ends(0, "not checked out", "does not allow the name 'what?'");
    snaprepo("export drive/out drive/back").ends(1, "does not allow the name", "--format tar");
    snaprepo("export --format tar drive/out drive/back").ok();
    snaprepo("verify drive/back drive/out").ok();

    snaprepo("import plain drive/a:b").ends(1, "does not allow the name 'a:b'");
    snaprepo("import plain drive/other -b a|b/c").ends(1, "does not allow the name 'a|b'");
    snaprepo("archive -r drive/out -o drive/a:b.tar 1").ends(1, "does not allow the name");
    assertThat(lines("ls -A drive")).containsExactly("back", "out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exFAT", "NTFS"})
  void namesThatWindowsForbidsAreCommittedAndLeftOutOfTheCheckout(String kind) throws IOException {
    mount(kind);
    write("in/1/f", "1", "in/1/aux.c", "1", "in/1/a:b/gone", "1", "in/1/notes.", "1");
    snaprepo("import in drive/out").ends(0, "aux.c is committed but not", "a:b/gone", "notes.");
    write("in/2/f", "2", "in/2/aux.c", "2", "in/2/new?", "2", "in/2/notes.", "1");
    snaprepo("update drive/out").ends(0, "new? is committed but not");
    assertHolds("drive/out", "2", "f", "2", "aux.c", "2", "new?", "2", "notes.", "1");
    assertThat(lines("ls drive/out")).containsExactly("f");
    assertThat(sh("git -C drive/out status --porcelain")).isEmpty();
  }

  @Test
  void namesThatCollideAreNamed() throws IOException {
    mount("exFAT");
    write("in/1/F", "1", "in/1/f", "2", "tags/V1/f", "1", "tags/v1/f", "2");
    snaprepo("import in drive/out").ends(0, "f is committed but not checked out", "tell f from F");
    assertHolds("drive/out", "1", "F", "1", "f", "2");
    snaprepo("export drive/out drive/back").ends(1, "cannot tell f from F");

    snaprepo("import tags drive/tags").ends(1, "cannot tell refs/tags/");
    snaprepo("import tags tagged").ok();
    snaprepo("export --format tar tagged drive/back").ok();
    snaprepo("import drive/back again").ok();
    assertThat(refs("again")).isEqualTo(refs("tagged"));

    write("single/1/f", "2");
    snaprepo("import single drive/single").ok();
    snaprepo("commit -r drive/single -b MASTER in/1").ends(1, "MASTER from refs/heads/master");
    snaprepo("commit -r drive/single -b master in/1").ends(1, "cannot tell F from f", "--detach");
    sh("git -C drive/single switch -q --detach");
    snaprepo("commit -r drive/single -b master in/1").ok();
  }

  @Test
  void anExportSaysWhatTheDriveLoses() throws IOException {
    mount("exFAT");
    sh("mkdir -p in/1; echo 1 > in/1/f; ln -s f in/1/link");
    imported();
    snaprepo("export out drive/back").ends(0, "1 link became plain text", "executable");
    assertThat(read("drive/back/1/link")).asString().isEqualTo("f");
    assertThat(snaprepo("export -q out back").ok().err()).isEmpty();
  }

  @Test
  void withoutCoreSymlinksALinkIsAPlainFileOnAnyDrive() throws IOException {
    sh("git config --global core.symlinks false; mkdir -p in/1; ln -s one in/1/link");
    imported();
    assertThat(read("out/link")).asString().isEqualTo("one");
    sh("mkdir in/2; ln -s two in/2/link");
    imported("--append");
    assertThat(read("out/link")).asString().isEqualTo("two");
    assertThat(sh("git -C out status --porcelain")).isEmpty();
  }

  @Test
  void aNameThatIsTooLongIsNamedOnAnyDrive() throws IOException {
    write("in/1/f", "1");
    snaprepo("import in " + "x".repeat(300)).ends(1, "does not allow the name", "too long");
    assertThat(lines("ls -A")).containsExactly("in");
  }
}
