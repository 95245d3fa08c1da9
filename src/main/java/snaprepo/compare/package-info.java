/**
 * The command {@code compare}. {@code History} lists the versions of every path once, and {@code
 * Search} finds in it the commit that a source came from. {@code Differences} then holds the two
 * against each other, and {@code Explanation} tells what {@code git archive} did from a real
 * change.
 */
@NullMarked
package snaprepo.compare;

import org.jspecify.annotations.NullMarked;
