package snaprepo.tree;

/** An item of a tree in memory. */
sealed interface Node permits Folder, Leaf {}
