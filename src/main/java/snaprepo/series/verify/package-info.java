/** The command {@code verify}, and the account that it gives of an input folder. */
@NullMarked
package snaprepo.series.verify;

import org.jspecify.annotations.NullMarked;
