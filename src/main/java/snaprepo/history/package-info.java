/**
 * Decides what a series becomes: order, tags, dates, parents, branches and grafts. It reads no
 * content and writes nothing, so a test can run it in memory. Start reading at {@link
 * snaprepo.history.Planner}.
 */
@NullMarked
package snaprepo.history;

import org.jspecify.annotations.NullMarked;
