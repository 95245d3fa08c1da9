package snaprepo.repo;

import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.storage.file.WindowCacheConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.FS_POSIX;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.store.Sha1;

/**
 * Cuts JGit off from the machine.
 *
 * <p>Left alone it runs git and sh, looks up the host's name, and on first use spends three seconds
 * measuring the file system and saves the result in the user's home. The user's configuration is
 * read by {@link GitConfig} instead.
 */
final class JGitSetup extends SystemReader.Delegate {
  private static boolean installed;

  private JGitSetup(SystemReader original) {
    super(original);
  }

  static synchronized void install() {
    if (installed) {
      return;
    }
    installed = true;
    System.getProperties().putIfAbsent(Sha1.PROPERTY, "jdkNative");
    SystemReader.setInstance(new JGitSetup(SystemReader.getInstance()));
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

  @Override
  public String getHostname() {
    return "localhost";
  }

  @Override
  public @Nullable String getenv(String variable) {
    return variable.startsWith("GIT_") ? null : super.getenv(variable);
  }

  @Override
  public FileBasedConfig openSystemConfig(@Nullable Config parent, FS fs) {
    return new Inert(fs);
  }

  @Override
  public FileBasedConfig openJGitConfig(@Nullable Config parent, FS fs) {
    return new Inert(fs);
  }

  @Override
  public FileBasedConfig openUserConfig(@Nullable Config parent, FS fs) {
    FileBasedConfig defaults = new Inert(fs);
    defaults.setBoolean("core", null, "fsyncRefFiles", true);
    defaults.setBoolean("reftable", null, "autorefresh", true);
    return defaults;
  }

  /** A configuration that has no file. */
  private static final class Inert extends FileBasedConfig {
    Inert(FS fs) {
      super(null, null, fs);
    }

    @Override
    public void load() {}

    @Override
    public void save() {}

    @Override
    public boolean isOutdated() {
      return false;
    }

    /** The coarsest resolution of any file system is always safe, and spares the measuring. */
    @Override
    public long getTimeUnit(
        String section, @Nullable String subsection, String name, long fallback, TimeUnit unit) {
      return name.equalsIgnoreCase("timestampResolution")
          ? unit.convert(2, TimeUnit.SECONDS)
          : super.getTimeUnit(section, subsection, name, fallback, unit);
    }
  }
}
