/** Finds a release's own section, and its date, in a changelog. Nothing here reads a file. */
@NullMarked
package snaprepo.changelog;

import org.jspecify.annotations.NullMarked;
