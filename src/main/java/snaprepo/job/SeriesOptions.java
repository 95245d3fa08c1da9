package snaprepo.job;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import snaprepo.history.People;
import snaprepo.history.Template;
import snaprepo.input.Defaults;
import snaprepo.tree.PathFilter;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;

/**
 * How a folder of snapshots is read as history, for {@code import} and {@code verify}.
 *
 * @param order null to leave it to the defaults
 * @param strip for archives
 */
public record SeriesOptions(
    Path input,
    @Nullable Path include,
    @Nullable Order order,
    Strip strip,
    PathFilter filter,
    Template tag,
    Template message,
    People people,
    ReadOptions read,
    Defaults defaults) {
  /** The order of snapshots when there is no order file. */
  public enum Order {
    VERSION,
    NAME,
    DATE
  }
}
