package snaprepo.repo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eclipse.jgit.lib.Constants.OBJ_COMMIT;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.TagBuilder;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;

/** Makes commit and tag objects, signed if that is asked for. */
public final class CommitWriter {
  /** What a commit says besides its tree and parents. */
  public record Details(
      PersonIdent author, PersonIdent committer, String message, Charset encoding) {}

  private final ObjectInserter inserter;
  private final Signer signer;
  private final boolean signsCommits;
  private final boolean signsTags;
  private final Map<ObjectId, List<ObjectId>> written = new HashMap<>();

  /**
   * Makes a writer. If {@code sign} is null, {@code commit.gpgSign} and {@code tag.gpgSign} decide.
   */
  public CommitWriter(
      ObjectInserter inserter, Environment env, GitConfig config, @Nullable Boolean sign) {
    this.inserter = inserter;
    this.signer = new Signer(env, config);
    this.signsCommits = sign != null ? sign : config.isTrue("commit.gpgsign");
    this.signsTags = signsCommits || (sign == null && config.isTrue("tag.gpgsign"));
  }

  public ObjectId commit(ObjectId tree, List<ObjectId> parents, Details details)
      throws IOException {
    String text =
        details.author().toExternalString()
            + details.committer().toExternalString()
            + details.message();
    if (!details.encoding().equals(UTF_8) && !details.encoding().newEncoder().canEncode(text)) {
      throw new Failure(
          "the message or a name cannot be written in " + details.encoding(),
          "choose another --encoding");
    }
    CommitBuilder commit = new CommitBuilder();
    commit.setTreeId(tree);
    commit.setParentIds(parents);
    commit.setAuthor(details.author());
    commit.setCommitter(details.committer());
    commit.setMessage(details.message());
    commit.setEncoding(details.encoding());
    if (signsCommits) {
      commit.setGpgSignature(signer.sign(commit.build(), details.committer()));
    }
    return record(inserter.insert(commit), parents);
  }

  /**
   * Writes the stand-in that gives a commit another parent, as {@code git replace --graft} does. It
   * has the commit's bytes but for the parent and any signature, which would not hold.
   */
  public ObjectId graft(RevCommit commit, ObjectId parent) throws IOException {
    String text = new String(commit.getRawBuffer(), ISO_8859_1);
    int body = text.contains("\n\n") ? text.indexOf("\n\n") + 1 : text.length();
    String header =
        text.substring(0, body).replaceAll("(?md)^(parent|gpgsig\\S*) .*\n( .*\n)*+", "");
    String grafted =
        header.replaceFirst("\n", "\nparent " + parent.name() + "\n") + text.substring(body);
    return record(inserter.insert(OBJ_COMMIT, grafted.getBytes(ISO_8859_1)), List.of(parent));
  }

  public ObjectId tag(String name, ObjectId commit, PersonIdent tagger, String message)
      throws IOException {
    TagBuilder tag = new TagBuilder();
    tag.setTag(name);
    tag.setObjectId(commit, OBJ_COMMIT);
    tag.setTagger(tagger);
    tag.setMessage(signsTags && !message.endsWith("\n") ? message + "\n" : message);
    if (signsTags) {
      tag.setGpgSignature(signer.sign(tag.build(), tagger));
    }
    return record(inserter.insert(tag), List.of(commit));
  }

  /**
   * Returns the parents of each commit written so far, and the target of each tag. The {@link
   * RefGate} needs them, because it cannot read objects that are not published yet.
   */
  public Map<ObjectId, List<ObjectId>> written() {
    return Collections.unmodifiableMap(written);
  }

  private ObjectId record(ObjectId id, List<ObjectId> links) {
    written.put(id, links);
    return id;
  }
}
