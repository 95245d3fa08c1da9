/**
 * The last two stages of a series: its trees are made, and then its commits, tags and ref moves.
 */
@NullMarked
package snaprepo.series;

import org.jspecify.annotations.NullMarked;
