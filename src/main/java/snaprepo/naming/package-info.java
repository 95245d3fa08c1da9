/** Reads the dates and versions that people write in names, sidecars and changelogs. */
@NullMarked
package snaprepo.naming;

import org.jspecify.annotations.NullMarked;
