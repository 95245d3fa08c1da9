package snaprepo.job;

import snaprepo.repo.JGitSetup;

/** Work that every job needs, for another thread to do while the command line is being parsed. */
public final class Preload {
  private Preload() {}

  public static void run() {
    JGitSetup.preload();
  }
}
