/**
 * Reads patches and applies them in memory, to the byte. Start at {@link snaprepo.patch.Patch}.
 *
 * <p>A patch may hold any bytes. In this package its text, and that of the files it changes, is a
 * {@code String} with one character for each byte.
 */
@NullMarked
package snaprepo.patch;

import org.jspecify.annotations.NullMarked;
