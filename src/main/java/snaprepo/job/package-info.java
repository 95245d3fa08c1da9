/**
 * One class for each command, which reads like that command's description, and the steps that they
 * share. A job returns its result and prints nothing.
 */
@NullMarked
package snaprepo.job;

import org.jspecify.annotations.NullMarked;
