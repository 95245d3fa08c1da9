/** Tells how much of two files is the same. It knows nothing of repositories or archives. */
@NullMarked
package snaprepo.likeness;

import org.jspecify.annotations.NullMarked;
