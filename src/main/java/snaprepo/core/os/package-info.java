/**
 * What differs between Linux, macOS and Windows: operations on files, names, command lines and the
 * places of programs. Where only one step of its own work differs, another package tests {@link
 * snaprepo.core.os.Os#WINDOWS} itself.
 */
@NullMarked
package snaprepo.core.os;

import org.jspecify.annotations.NullMarked;
