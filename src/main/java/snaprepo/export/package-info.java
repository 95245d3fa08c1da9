/** The way out of a repository: {@code export}, {@code archive} and {@code export-subst}. */
@NullMarked
package snaprepo.export;

import org.jspecify.annotations.NullMarked;
