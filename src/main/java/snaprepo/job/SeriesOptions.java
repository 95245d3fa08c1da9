package snaprepo.job;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import snaprepo.plan.Template;
import snaprepo.tree.PathFilter;
import snaprepo.tree.Strip;

/**
 * How a folder of snapshots is read as history, for {@code import} and {@code verify}.
 *
 * @param order null for the default of the habits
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
    Habits habits) {
  /** The order of snapshots when there is no order file. */
  public enum Order {
    VERSION,
    NAME,
    DATE
  }

  /** Whose defaults apply. */
  public enum Habits {
    SNAPREPO,
    /** Folders only, in name order, dated now, with local time for dates that name no zone. */
    MKREPO
  }
}
