/**
 * Writes a git tree out as a folder, a tar or a zip, for {@code export}, {@code archive} and the
 * checkout.
 */
@NullMarked
package snaprepo.sink;

import org.jspecify.annotations.NullMarked;
