/**
 * Expands the placeholders of {@code export-subst} as {@code git archive} does.
 *
 * <p>Strings in this package have one character for each byte, so that text that is not UTF-8
 * passes through unchanged.
 */
@NullMarked
package snaprepo.export.subst;

import org.jspecify.annotations.NullMarked;
