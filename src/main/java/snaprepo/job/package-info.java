/**
 * One class for each command on a series, which reads like that command's description. A job
 * returns its result and prints nothing.
 */
@NullMarked
package snaprepo.job;

import org.jspecify.annotations.NullMarked;
