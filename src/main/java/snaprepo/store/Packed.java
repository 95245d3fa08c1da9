package snaprepo.store;

import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.transport.PackedObjectInfo;
import org.jspecify.annotations.Nullable;

/** An object of the pack being written. Its offset is 0 until a worker has appended it. */
final class Packed extends PackedObjectInfo {
  private static final long serialVersionUID = 1L;

  /** The length of its chain of deltas; an upper bound until it is written. */
  volatile int depth;

  /** The base of its delta, or null. The pack file guards this field, the offset and the length. */
  @Nullable Packed base;

  /** The bytes that it takes in the pack. */
  long length;

  /** The key of the last path at which the {@link DeltaBaseCache} has seen it. */
  int pathKey;

  /** Whether a tree, commit or tag of this pack names it. */
  boolean referenced;

  Packed(ObjectId id, int type, long size) {
    super(id);
    setType(type);
    setFullSize(size);
  }
}
