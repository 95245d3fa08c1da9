package snaprepo.repo;

import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.rules.Converter;

/**
 * How the files of new commits are written to a work tree.
 *
 * @param converter applies git's attributes to the files; null to write their exact bytes
 */
public record Checkout(Repo repo, @Nullable Converter converter, int threads, Listener listener) {}
