/**
 * What differs between Linux, macOS and Windows. Other packages ask here, and do not test for a
 * system themselves.
 */
@NullMarked
package snaprepo.core.os;

import org.jspecify.annotations.NullMarked;
