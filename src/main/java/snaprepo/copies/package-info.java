/**
 * Works out, for {@code --copies}, how loose copies of one project line up: which folders wrap
 * each, in what order they were made, and when. It sees only their {@link
 * snaprepo.copies.Fingerprint}s.
 */
@NullMarked
package snaprepo.copies;

import org.jspecify.annotations.NullMarked;
