package snaprepo.repo;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.errors.CorruptObjectException;
import org.eclipse.jgit.lib.ObjectChecker;
import org.eclipse.jgit.lib.StoredConfig;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.storage.file.WindowCacheConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.FS_POSIX;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.git.GitConfig;
import snaprepo.core.process.Host;
import snaprepo.store.Sha1;

/**
 * Cuts JGit off from the machine.
 *
 * <p>Left alone it runs git and sh, looks up the host's name, and on first use spends three seconds
 * measuring the file system and saves the result in the user's home. The user's configuration is
 * read by {@link GitConfig} instead. The threads of a {@link Host} keep the JGit that they had.
 */
final class JGitSetup extends SystemReader.Delegate {
  private final SystemReader original;
  private final StoredConfig inert = new Inert();

  private JGitSetup(SystemReader original) {
    super(original);
    this.original = original;
  }

  static synchronized void install() {
    SystemReader original = SystemReader.getInstance();
    if (original instanceof JGitSetup) {
      return;
    }
    JGitSetup ours = new JGitSetup(original);
    SystemReader.setInstance(ours);
    Host.afterRuns(
        () -> {
          if (ours.equals(SystemReader.getInstance())) {
            SystemReader.setInstance(original);
          }
        });
    if (Host.isAbsent()) {
      tune();
    }
  }

  /**
   * Tunes JGit for speed. This is skipped inside another program, because JGit does not tell what
   * the settings were before, so they could not be put back.
   */
  private static void tune() {
    System.getProperties().putIfAbsent(Sha1.PROPERTY, "jdkNative");
    if (FS.DETECTED instanceof FS_POSIX posix) {
      posix.setUmask(0022);
    }
    WindowCacheConfig cache = new WindowCacheConfig();
    cache.setPackedGitWindowSize(1 << 16);
    cache.setPackedGitLimit(Math.min(64 << 20, Limits.HEAP / 10));
    cache.setDeltaBaseCacheLimit((int) Math.min(32 << 20, Limits.HEAP / 20));
    cache.setStreamFileThreshold((int) Math.min(32 << 20, Limits.HEAP / 20));
    cache.setExposeStatsViaJmx(false);
    cache.install();
  }

  /** Lets an index name a file that Windows forbids, which is then not checked out. */
  @Override
  public void checkPath(byte[] path) throws CorruptObjectException {
    if (Host.ownsThisThread()) {
      original.checkPath(path);
    } else {
      new ObjectChecker().checkPath(path, 0, path.length);
    }
  }

  @Override
  public String getHostname() {
    return Host.ownsThisThread() ? original.getHostname() : "localhost";
  }

  @Override
  public @Nullable String getenv(String variable) {
    return variable.startsWith("GIT_") && !Host.ownsThisThread() ? null : super.getenv(variable);
  }

  @Override
  public StoredConfig getSystemConfig() throws ConfigInvalidException, IOException {
    return Host.ownsThisThread() ? original.getSystemConfig() : inert;
  }

  @Override
  public StoredConfig getJGitConfig() throws ConfigInvalidException, IOException {
    return Host.ownsThisThread() ? original.getJGitConfig() : inert;
  }

  @Override
  public StoredConfig getUserConfig() throws ConfigInvalidException, IOException {
    return Host.ownsThisThread() ? original.getUserConfig() : inert;
  }

  /** A configuration that has no file. */
  private static final class Inert extends FileBasedConfig {
    Inert() {
      super(null, null, FS.DETECTED);
      setBoolean("reftable", null, "autorefresh", true);
    }

    @Override
    public void load() {}

    @Override
    public void save() {}

    @Override
    public boolean isOutdated() {
      return false;
    }

    /**
     * Claims the coarsest timestamps of any file system, which is safe and spares measuring them.
     */
    @Override
    public long getTimeUnit(
        String section, @Nullable String subsection, String name, long fallback, TimeUnit unit) {
      return name.equalsIgnoreCase("timestampResolution")
          ? unit.convert(2, TimeUnit.SECONDS)
          : super.getTimeUnit(section, subsection, name, fallback, unit);
    }
  }
}
