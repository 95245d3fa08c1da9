/**
 * The first stage of a series: what is there. Reads an input folder with its sidecars, and writes
 * the same sidecars for {@code export}.
 */
@NullMarked
package snaprepo.input;

import org.jspecify.annotations.NullMarked;
