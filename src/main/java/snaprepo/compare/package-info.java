/**
 * The command {@code compare}: {@code Search} finds the commit that a source came from, {@code
 * Differences} holds the two against each other, and {@code Explanation} tells what {@code git
 * archive} did from a real change.
 */
@NullMarked
package snaprepo.compare;

import org.jspecify.annotations.NullMarked;
