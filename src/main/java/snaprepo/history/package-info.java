/**
 * The second stage of a series: what to make. Order, tags, dates, parents and branches are decided
 * here, with no reading of content and no writing.
 */
@NullMarked
package snaprepo.history;

import org.jspecify.annotations.NullMarked;
