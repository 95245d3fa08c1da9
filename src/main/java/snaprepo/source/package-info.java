/**
 * Reads a folder or an archive as one kind of thing: a stream of entries.
 *
 * <p>A source reports what is there and refuses what is damaged. What goes into a commit is decided
 * in {@code tree}.
 */
@NullMarked
package snaprepo.source;

import org.jspecify.annotations.NullMarked;
