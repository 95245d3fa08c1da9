/**
 * The command line: it parses arguments, prints results, and maps errors to exit codes. It decides
 * nothing about content or history.
 */
@NullMarked
package snaprepo.cli;

import org.jspecify.annotations.NullMarked;
