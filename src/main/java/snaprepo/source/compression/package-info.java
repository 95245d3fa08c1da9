/**
 * Takes the compression off a stream of bytes. It knows nothing of archives.
 *
 * <p>Each compression has one plain decoder, which decides what is damage and words the errors.
 * Some also have a faster {@code Shortcut}, whose bytes {@code Unpacked} confirms.
 */
@NullMarked
package snaprepo.source.compression;

import org.jspecify.annotations.NullMarked;
