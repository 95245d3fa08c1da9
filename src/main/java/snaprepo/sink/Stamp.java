package snaprepo.sink;

import java.time.Instant;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * What an archive says besides its files.
 *
 * @param time of every entry
 * @param commit goes into the pax header or zip comment, where git looks for it
 * @param umask taken off the modes in a tar
 */
public record Stamp(Instant time, @Nullable ObjectId commit, int umask) {}
