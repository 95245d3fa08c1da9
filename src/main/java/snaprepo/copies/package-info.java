/**
 * Works out, for {@code --copies}, how loose copies of one project line up: which folders wrap
 * each, which descends from which, and when each was made. Start at {@link
 * snaprepo.copies.Arrangement}.
 */
@NullMarked
package snaprepo.copies;

import org.jspecify.annotations.NullMarked;
