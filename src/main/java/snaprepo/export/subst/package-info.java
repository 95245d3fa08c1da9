/**
 * The placeholders of {@code export-subst}, as {@code git archive} expands them.
 *
 * <p>Text here has one character for each byte, so that whatever is not UTF-8 stays as it is.
 */
@NullMarked
package snaprepo.export.subst;

import org.jspecify.annotations.NullMarked;
