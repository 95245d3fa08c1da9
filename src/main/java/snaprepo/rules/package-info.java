/**
 * Git's own rules, applied on request: {@code .gitignore}, {@code .gitattributes}, the conversions
 * that attributes ask for, and filter drivers.
 */
@NullMarked
package snaprepo.rules;

import org.jspecify.annotations.NullMarked;
