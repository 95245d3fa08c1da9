/** Writes a repository's content out, for the commands {@code export} and {@code archive}. */
@NullMarked
package snaprepo.export;

import org.jspecify.annotations.NullMarked;
