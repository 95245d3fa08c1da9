package snaprepo.source.compression;

import snaprepo.core.BlockStream;

/**
 * A fast decoder for a file, which ends at whatever it does not expect. The plain decoder takes
 * over from there, so a shortcut changes no result and no error.
 */
abstract class Shortcut extends BlockStream {
  /** Where in the file the first stream starts that has not been delivered and verified in full. */
  abstract long resumeAt();

  /** How many bytes have been delivered from there on. */
  abstract long surplus();

  /** How much has been read, from 0 to 1. */
  abstract double position();
}
