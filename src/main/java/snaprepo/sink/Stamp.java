package snaprepo.sink;

import java.time.Instant;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * The metadata that an archive records besides its files.
 *
 * @param time the modification time of every entry
 * @param commit the archived commit, if any. It goes into the pax header or the zip comment, where
 *     git looks for it.
 * @param umask the permission bits that are taken off the modes in a tar
 */
public record Stamp(Instant time, @Nullable ObjectId commit, int umask) {}
