/**
 * Takes a series through its stages: it makes the trees, has {@code history} plan their places, and
 * writes and lands the commits. It also keeps the account that {@code verify} gives of an input.
 */
@NullMarked
package snaprepo.series;

import org.jspecify.annotations.NullMarked;
