/** Text that may not be valid UTF-8: how to keep its bytes, measure it and show it. */
@NullMarked
package snaprepo.core.text;

import org.jspecify.annotations.NullMarked;
