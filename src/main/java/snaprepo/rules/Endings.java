package snaprepo.rules;

/** The kinds of content that the conversion of line ends tells apart. */
public enum Endings {
  /** The content holds no CRLF. */
  NO_CRLF,
  /** The content is text with at least one CRLF. */
  CRLF_TEXT,
  /** The content is binary, and may hold CRLF too. */
  BINARY
}
