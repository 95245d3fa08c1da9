package snaprepo.core.git;

import java.util.Optional;

/**
 * A step from a commit to one of its ancestors, as in the revisions {@code v1~2} and {@code v1^2}.
 *
 * @param generations how many times to go to a parent
 * @param parent which parent to take each time, from 0
 */
public record AncestorStep(int generations, int parent) {
  /** The regular expression for the text of a step. */
  public static final String SYNTAX = "[~^]\\d{0,9}";

  /** Looks up parents among commits of any kind, stored or only planned. */
  @FunctionalInterface
  public interface Parents<C, E extends Exception> {
    /** Returns the commit's parent with this index, or nothing if it has too few. */
    Optional<C> of(C commit, int index) throws E;
  }

  /** Reads a text that matches {@link #SYNTAX}. */
  public static AncestorStep parse(String text) {
    int number = text.length() == 1 ? 1 : Integer.parseInt(text.substring(1));
    if (text.startsWith("~")) {
      return new AncestorStep(number, 0);
    }
    return new AncestorStep(Math.min(number, 1), number - 1);
  }

  /** Returns the ancestor that this step leads to, or nothing if the commit has no such one. */
  public <C, E extends Exception> Optional<C> from(C commit, Parents<C, E> parents) throws E {
    Optional<C> at = Optional.of(commit);
    for (int i = 0; i < generations && at.isPresent(); i++) {
      at = parents.of(at.get(), parent);
    }
    return at;
  }
}
