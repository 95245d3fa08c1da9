package snaprepo.history;

import java.util.List;
import org.eclipse.jgit.lib.ObjectId;

/** A commit that the repository has. */
public record Commit(ObjectId id, ObjectId tree, List<ObjectId> parents, Header header) {}
