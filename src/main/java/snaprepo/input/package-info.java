/**
 * Reads an input folder with its sidecars, which is the first stage of a series. It also writes the
 * same sidecars for {@code export}.
 */
@NullMarked
package snaprepo.input;

import org.jspecify.annotations.NullMarked;
