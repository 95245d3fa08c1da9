/** The running process: its threads, its shutdown, native code, and the programs that it starts. */
@NullMarked
package snaprepo.core.process;

import org.jspecify.annotations.NullMarked;
