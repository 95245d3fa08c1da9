package snaprepo.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How a command ended. The output is text in which lone surrogates stand for raw bytes. */
public record Run(int code, String out, String err) {
  public Run ok() {
    return ends(0);
  }

  /** Asserts the exit code, and that the errors mention these words and show no stack trace. */
  public Run ends(int expected, String... words) {
    assertThat(code).as("exit code, with errors: %s", err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ", "unexpected java");
    Stream.of(words).forEach(word -> assertThat(err).contains(word));
    return this;
  }

  public String id() {
    assertThat(ok().out).matches("[0-9a-f]{40}\n");
    return out.strip();
  }

  /**
   * Returns every value of the JSON fields of that name, at any depth; an array gives its elements.
   */
  public List<String> json(String field) throws IOException {
    List<String> values = new ArrayList<>();
    try (JsonParser parser = new JsonFactory().createParser(out)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        String name =
            parser.getParsingContext().inArray()
                ? parser.getParsingContext().getParent().getCurrentName()
                : parser.currentName();
        if (token.isScalarValue() && field.equals(name)) {
          values.add(parser.getText());
        }
      }
    }
    return values;
  }
}
