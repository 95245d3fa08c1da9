package snaprepo.input;

import java.nio.file.Path;

/**
 * Something in the input folder that no release is made of.
 *
 * @param reason as in "mkrepo.order does not list it"
 */
public record LeftOut(Path path, String reason) {}
