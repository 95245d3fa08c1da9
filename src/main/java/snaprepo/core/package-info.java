/**
 * What every other package needs and that belongs to no one command: paths and text as bytes, the
 * error type, the listener, temporary files, threads, patterns and git's configuration.
 */
@NullMarked
package snaprepo.core;

import org.jspecify.annotations.NullMarked;
