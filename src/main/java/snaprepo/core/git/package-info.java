/** Git's own notions that need no repository: its config, patterns, paths, people and names. */
@NullMarked
package snaprepo.core.git;

import org.jspecify.annotations.NullMarked;
