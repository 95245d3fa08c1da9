package snaprepo.source;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How archives are read.
 *
 * @param zipEncoding of zip names that are not flagged as UTF-8; null to tell from each name
 */
public record ArchiveOptions(@Nullable Charset zipEncoding) {}
