/**
 * Finds, opens and creates repositories, and changes them safely: identity, commits and signatures,
 * and the transaction that moves refs. The work tree and the remote are its subpackages.
 */
@NullMarked
package snaprepo.repo;

import org.jspecify.annotations.NullMarked;
