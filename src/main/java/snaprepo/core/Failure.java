package snaprepo.core;

import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.zip.DataFormatException;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.DiskPaths;

/**
 * An error whose message is meant for the user: it names the file, the cause and what to do.
 *
 * <p>The message is one line. Line breaks in it come from file names and are escaped when printed.
 */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String problem;

  /** What the user can do; empty if nothing can be advised. */
  private final String remedy;

  private final boolean usage;
  private final String details;

  private Failure(
      String problem, String remedy, @Nullable Throwable cause, boolean usage, String details) {
    super(remedy.isEmpty() ? problem : problem + "; " + remedy, cause);
    this.problem = problem;
    this.remedy = remedy;
    this.usage = usage;
    this.details = details;
  }

  /** Says what is wrong, and what the user can do about it. */
  public Failure(String problem, String remedy) {
    this(problem, remedy, null, false, "");
  }

  public Failure(String problem, String remedy, Throwable cause) {
    this(problem, remedy, cause, false, "");
  }

  /** Says only what is wrong, where the remedy is plain from that. */
  public Failure(String problem) {
    this(problem, "");
  }

  public Failure(String problem, Throwable cause) {
    this(problem, "", cause);
  }

  /**
   * Makes the failure for a mistake on the command line, as opposed to one in the files it names.
   */
  public static Failure usage(String message) {
    return new Failure(message, "", null, true, "");
  }

  /** Returns this failure with further lines to show below it, such as another program's output. */
  public Failure withDetails(String lines) {
    return new Failure(problem, remedy, getCause(), usage, lines);
  }

  /** Returns this failure with the place where it was found in front of its problem. */
  public Failure at(String place) {
    return new Failure(place + ": " + problem, remedy, getCause(), usage, details);
  }

  /** Returns the problem and its remedy, as the user sees them. */
  public String message() {
    return String.valueOf(getMessage());
  }

  /** Returns the problem alone, for a place where another remedy applies. */
  public String problem() {
    return problem;
  }

  public String remedy() {
    return remedy;
  }

  public boolean isUsage() {
    return usage;
  }

  public String details() {
    return details;
  }

  /** Says why an operation failed, in plain words and without the name of the file. */
  public static String reason(Throwable problem) {
    if (problem instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (problem instanceof AccessDeniedException) {
      return "permission denied";
    } else if (problem instanceof FileAlreadyExistsException) {
      return "it exists already";
    } else if (problem instanceof NotDirectoryException) {
      return "not a folder";
    } else if (problem instanceof EOFException) {
      return "it ends too early";
    } else if (problem instanceof FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return requireNonNullElse(problem.getMessage(), "unexpected data");
  }

  /** Makes the failure for a file or folder that cannot be read. */
  public static Failure reading(Path path, IOException problem) {
    String remedy = "";
    if (problem instanceof AccessDeniedException) {
      remedy = "make it readable, or leave it out";
    } else if (problem instanceof NoSuchFileException) {
      remedy = "check the path";
    }
    return new Failure(
        "cannot read " + DiskPaths.text(path) + ": " + reason(problem), remedy, problem);
  }

  /** Makes the failure for a file or source that another program changed during the run. */
  public static Failure changedWhileRead(String name) {
    return new Failure(
        name + " changed while it was read", "run the command again once it is at rest");
  }

  /** Makes the failure for a repository, or a file of one, that is damaged or cannot be read. */
  public static Failure damaged(String what, Throwable problem) {
    // JGit wraps the exception that says what is wrong, at times more than once.
    Throwable root = problem;
    while (root.getCause() != null && !isJGits(root)) {
      root = root.getCause();
    }
    boolean denied = root instanceof AccessDeniedException || root instanceof FileNotFoundException;
    return new Failure(
        "cannot read " + what + ": " + reason(root).replaceFirst("\\.$", ""),
        denied ? "check its permissions" : "it is damaged or incomplete, see git fsck",
        problem);
  }

  private static boolean isJGits(Throwable problem) {
    return problem.getClass().getName().startsWith("org.eclipse.jgit.");
  }

  /**
   * Returns whether the problem arose in reading a repository. The exception's type tells: snaprepo
   * uses JGit only to read, and only JGit opens files through {@code java.io} and inflates stored
   * objects.
   */
  public static boolean isOfReading(IOException problem) {
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      if (isJGits(cause)
          || cause instanceof FileNotFoundException
          || cause instanceof ExecutionException
          || cause instanceof EOFException
          || cause.getClass().equals(ZipException.class)
          || cause instanceof DataFormatException) {
        return true;
      }
    }
    return false;
  }

  /**
   * Makes the failure for output that cannot be written. If the cause lies in reading the
   * repository, the failure says that instead.
   */
  public static Failure writing(Path output, IOException problem) {
    if (isOfReading(problem)) {
      return damaged("the repository", problem);
    }
    return new Failure(
        "cannot write " + DiskPaths.text(output) + ": " + reason(problem),
        "check free space and permissions, then run the command again",
        problem);
  }
}
