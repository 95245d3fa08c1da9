package snaprepo.tree;

/**
 * The choices that hold for all sources of one tree.
 *
 * @param keepEmptyFolders whether an empty folder gets an empty {@code .gitignore}
 * @param maxFileSize the size limit for one file, in bytes
 */
public record TreeOptions(
    boolean keepEmptyFolders, boolean keepAppleFiles, long maxFileSize, Modes modes) {}
