package snaprepo.rules;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.lib.CoreConfig.EolStreamType;
import org.eclipse.jgit.util.io.EolStreamTypeUtil;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.Content;
import snaprepo.core.os.Os;

/**
 * The conversion of line ends that {@code text}, {@code eol}, {@code core.autocrlf} and {@code
 * core.eol} ask for one file.
 *
 * @param checksOutCrlf whether the work tree gets CRLF
 */
record LineEnds(Mode mode, boolean checksOutCrlf) {
  enum Mode {
    UNSPECIFIED,
    BINARY,
    TEXT,
    AUTO
  }

  static LineEnds of(Attributes attributes, GitConfig config) {
    // The attribute "crlf" is the old name of "text".
    String key = mode(attributes, "text") == Mode.UNSPECIFIED ? "crlf" : "text";
    Mode mode = mode(attributes, key);
    String eol = attributes.getValue("eol");
    if (mode != Mode.BINARY && ("lf".equals(eol) || "crlf".equals(eol))) {
      return new LineEnds(mode == Mode.AUTO ? mode : Mode.TEXT, "crlf".equals(eol));
    }
    boolean autocrlf = config.isTrue("core.autocrlf");
    boolean crlf = configAsksForCrlf(config);
    if (mode == Mode.UNSPECIFIED) {
      return new LineEnds(autocrlf ? Mode.AUTO : Mode.BINARY, crlf);
    }
    return new LineEnds(mode, crlf && !"input".equals(attributes.getValue(key)));
  }

  /** Says whether the config asks for CRLF in the work tree. {@code core.autocrlf} comes first. */
  private static boolean configAsksForCrlf(GitConfig config) {
    if (config.isTrue("core.autocrlf")) {
      return !config.get("core.autocrlf", "").equalsIgnoreCase("input");
    }
    String nativeEol = Os.WINDOWS ? "crlf" : "lf";
    return config.get("core.eol", nativeEol).replace("native", nativeEol).equalsIgnoreCase("crlf");
  }

  private static Mode mode(Attributes attributes, String key) {
    if (attributes.isSet(key) || "input".equals(attributes.getValue(key))) {
      return Mode.TEXT;
    } else if (attributes.isUnset(key)) {
      return Mode.BINARY;
    }
    return "auto".equals(attributes.getValue(key)) ? Mode.AUTO : Mode.UNSPECIFIED;
  }

  boolean addsCrs() {
    return mode != Mode.BINARY && checksOutCrlf;
  }

  boolean converts(Endings endings) {
    return mode == Mode.TEXT || (mode == Mode.AUTO && endings == Endings.CRLF_TEXT);
  }

  /**
   * Converts CRLF to LF. Under {@code text=auto}, git leaves a file alone if it is binary or was
   * committed with CRLF before.
   */
  Content toGit(Content content, BooleanSupplier committedWithCrlf) throws IOException {
    if (mode == Mode.BINARY) {
      return content;
    }
    TextStats stats = TextStats.of(content);
    if (!stats.hasCrlf()
        || (mode == Mode.AUTO && (stats.isBinary() || committedWithCrlf.getAsBoolean()))) {
      return content;
    }
    return Content.spool(
        out -> {
          try (InputStream in =
              EolStreamTypeUtil.wrapInputStream(content.open(), EolStreamType.TEXT_LF)) {
            in.transferTo(out);
          }
        });
  }

  /**
   * Converts LF to CRLF if the work tree gets that. Under {@code text=auto}, git leaves a file
   * alone if it is binary or has CRLF already.
   */
  Content toWorkTree(Content content) throws IOException {
    if (!addsCrs()) {
      return content;
    }
    TextStats stats = TextStats.of(content);
    if (!stats.hasLoneLf() || (mode == Mode.AUTO && (stats.isBinary() || stats.hasCrlf()))) {
      return content;
    }
    return Content.spool(
        out -> {
          try (OutputStream crlf =
              EolStreamTypeUtil.wrapOutputStream(
                  new BufferedOutputStream(out), EolStreamType.TEXT_CRLF)) {
            content.writeTo(crlf);
          }
        });
  }
}
