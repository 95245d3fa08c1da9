package snaprepo.source;

/**
 * Says that a fast decoder has delivered wrong bytes, so all that the visitor got from this reading
 * of a source is void. The source may well be sound. Its later readings use the plain decoders, so
 * the caller should start again with a new visitor.
 */
public final class MisreadException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MisreadException(String source) {
    super("a fast decoder misread " + source);
  }
}
