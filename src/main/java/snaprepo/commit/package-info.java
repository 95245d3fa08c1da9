/**
 * The command {@code commit}: folders and archives become one commit, which lands on a branch and
 * may be pushed. Start reading at {@link snaprepo.commit.CommitJob}.
 */
@NullMarked
package snaprepo.commit;

import org.jspecify.annotations.NullMarked;
