package snaprepo.source;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;

/**
 * How archives are read.
 *
 * @param zipEncoding of zip names that are not flagged as UTF-8; null to tell from each name
 * @param bsdtar the environment in which to run bsdtar; null if no program may run
 * @param threads how many may unpack at once, for all archives together
 */
public record ArchiveOptions(
    @Nullable Charset zipEncoding, @Nullable Environment bsdtar, int threads) {}
