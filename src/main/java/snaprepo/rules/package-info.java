/**
 * Applies git's own rules when the user asks for them: {@code .gitignore}, {@code .gitattributes},
 * the conversions that attributes call for, filter drivers and pathspecs.
 */
@NullMarked
package snaprepo.rules;

import org.jspecify.annotations.NullMarked;
