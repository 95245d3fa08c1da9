package snaprepo.rules;

/** What a file's content is, as far as converting its line ends goes. */
public enum Endings {
  NO_CRLF,
  CRLF_TEXT,
  /** It may have CRLF too. */
  BINARY
}
