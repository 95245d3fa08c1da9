/**
 * The commands {@code import} and {@code plan}, which take a series through its stages: they make
 * the trees, have {@code history} plan their places, and write and land the commits. A job reads
 * like its command's description, returns its result and prints nothing.
 */
@NullMarked
package snaprepo.series;

import org.jspecify.annotations.NullMarked;
