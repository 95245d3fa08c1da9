/**
 * An input folder and its sidecars as an ordered list of snapshots, checked whole before anything
 * is written; and the same sidecars written, for {@code export}.
 */
@NullMarked
package snaprepo.plan;

import org.jspecify.annotations.NullMarked;
