package snaprepo.core;

/** What a {@link Warning} is about. Many warnings on one topic are folded into a few lines. */
public enum Topic {
  ABSOLUTE_PATHS("absolute paths"),
  APPLE_METADATA("Apple metadata"),
  ARCHIVES_IN_SNAPSHOTS("archives in snapshots"),
  ARCHIVES_WITHOUT_AN_END("archives without an end"),
  ATTRIBUTES("attributes"),
  BRANCHES("branches"),
  BUILD_OUTPUT("build output"),
  CHANGELOGS("changelogs"),
  CHECKSUMS("checksums"),
  COMPONENTS("components"),
  COPIES_BESIDE("copies beside the branch"),
  CORRECTIONS("corrections"),
  DATA_OF_FOLDERS("data of folders"),
  DATES("dates"),
  DOCUMENTS("documents"),
  DOT_GIT_ENTRIES(".git entries"),
  DOUBTFUL_MATCHES("doubtful matches"),
  DUPLICATES("duplicates"),
  ENCODINGS("encodings"),
  ENTRIES_WITHOUT_A_NAME("entries without a name"),
  EXECUTABLE_BITS("executable bits"),
  FILES_THAT_GIT_REJECTS("files that git rejects"),
  FILTERS("filters"),
  GUESSED_ZIP_NAMES("guessed zip names"),
  HOUSEKEEPING("housekeeping"),
  IDENTITY("identity"),
  IGNORE_RULES("ignore rules"),
  LARGE_FILES("large files"),
  LIKELY_SECRETS("likely secrets"),
  LINKS("links"),
  MODES("modes"),
  NAMES("names"),
  NAMES_THAT_CLASH("names that clash"),
  NESTED_COPIES("nested copies"),
  OPTIONS("options"),
  /** The history may have the wrong shape. */
  ORDER("order"),
  OTHER_FILES("other files"),
  OTHER_FORMATS("other formats"),
  OWNERSHIP("ownership"),
  PARTIAL_DROPS("partial drops"),
  PATCHES("patches"),
  PATTERNS("patterns"),
  PEOPLE("people"),
  PLACEHOLDERS("placeholders"),
  PROJECTS("projects"),
  REFLOGS("reflogs"),
  REMARKS_OF_BSDTAR("remarks of bsdtar"),
  REPAIRS("repairs"),
  SHALLOW_CLONES("shallow clones"),
  SITE_FILES("site files"),
  SPECIAL_FILES("special files"),
  STRAY_BYTES("stray bytes"),
  STRIPPING("stripping"),
  SUBMODULES("submodules"),
  TAG_NAMES("tag names"),
  TAGS("tags"),
  TAR_ENTRIES_THAT_ARE_NO_FILES("tar entries that are no files"),
  TAR_PADDING("tar padding"),
  UNKNOWN_TAR_TYPES("unknown tar types"),
  UNLISTED_SNAPSHOTS("unlisted snapshots"),
  VOLUME_LABELS("volume labels"),
  WORK_TREES("work trees");

  private final String phrase;

  Topic(String phrase) {
    this.phrase = phrase;
  }

  /** Returns the words that complete "and 9 more about". */
  public String phrase() {
    return phrase;
  }
}
