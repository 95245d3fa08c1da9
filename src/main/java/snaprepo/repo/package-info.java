/**
 * Finds, opens and creates repositories, and changes them safely: identity, commits and signatures,
 * the transaction that moves refs, the work tree, and pushing.
 */
@NullMarked
package snaprepo.repo;

import org.jspecify.annotations.NullMarked;
