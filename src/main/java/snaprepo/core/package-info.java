/**
 * What every other package shares: errors, warnings, progress, limits, and the environment of a
 * run.
 */
@NullMarked
package snaprepo.core;

import org.jspecify.annotations.NullMarked;
