package snaprepo.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.history.SnapshotResult;

/** Writes the {@code --json} documents. Fields may be added, but none may be renamed or removed. */
final class Json {
  /** Writes the fields of one object. */
  @FunctionalInterface
  interface Fields<T> {
    void write(Json json, T value) throws IOException;
  }

  private final JsonGenerator out;

  private Json(JsonGenerator out) {
    this.out = out;
  }

  /**
   * Prints an object with these fields and the warnings. All that is not ASCII is escaped, so the
   * text is safe in a terminal.
   */
  static <T> void print(Console console, T value, Fields<T> fields) {
    // The text is passed on in pieces, since a document with patches may not fit in memory.
    Writer text =
        new Writer() {
          @Override
          public void write(char[] chars, int offset, int length) {
            console.print(new String(chars, offset, length));
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    try (JsonGenerator out =
        JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .build()
            .createGenerator(text)) {
      Json json = new Json(out);
      out.writeStartObject();
      fields.write(json, value);
      json.strings("warnings", console.warnings());
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    console.print("\n");
  }

  static void printSnapshots(Console console, List<SnapshotResult> results) {
    print(console, results, (json, all) -> json.objects("snapshots", all, Json::snapshot));
  }

  void snapshot(SnapshotResult result) throws IOException {
    string("name", result.name());
    string("tag", result.tag());
    commit(result.commit(), result.tree(), result.parents());
    out.writeNumberField("files", result.files());
    string("status", result.status().name().toLowerCase(Locale.ROOT));
  }

  void commit(@Nullable ObjectId commit, ObjectId tree, List<ObjectId> parents) throws IOException {
    string("commit", commit == null ? null : commit.name());
    string("tree", tree.name());
    strings("parents", parents.stream().map(ObjectId::name).toList());
  }

  void change(TreePath path, String change) throws IOException {
    string("path", path.toString());
    string("change", change);
  }

  void string(String name, @Nullable String value) throws IOException {
    out.writeStringField(name, value == null ? null : Text.unicode(value));
  }

  void number(String name, long value) throws IOException {
    out.writeNumberField(name, value);
  }

  void bool(String name, boolean value) throws IOException {
    out.writeBooleanField(name, value);
  }

  <T> void objects(String name, List<T> values, Fields<T> fields) throws IOException {
    out.writeArrayFieldStart(name);
    for (T value : values) {
      out.writeStartObject();
      fields.write(this, value);
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  void strings(String name, List<String> values) throws IOException {
    out.writeFieldName(name);
    out.writeArray(values.toArray(String[]::new), 0, values.size());
  }
}
