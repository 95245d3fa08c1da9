/**
 * Files, folders and streams: paths as bytes, scratch folders, and content that can be read again.
 */
@NullMarked
package snaprepo.core.io;

import org.jspecify.annotations.NullMarked;
