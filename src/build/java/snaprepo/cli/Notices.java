package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import snaprepo.core.io.DiskPaths;

/**
 * Writes the third-party notices during the build: the project's list of libraries, followed by
 * every licence and notice that their jars carry.
 */
public final class Notices {
  private static final Pattern LEGAL =
      Pattern.compile("(?i)about\\.html|(META-INF/)?[^/]*(licen[cs]e|notice|copying)[^/]*");

  private Notices() {}

  /**
   * Writes the notices for the jars on the class path, which the build sets to those that it
   * bundles. The arguments are the list and the file to write.
   */
  public static void main(String[] args) throws IOException, URISyntaxException {
    List<Path> jars = new ArrayList<>();
    for (URL url : ((URLClassLoader) Thread.currentThread().getContextClassLoader()).getURLs()) {
      if (url.getPath().endsWith(".jar")) {
        jars.add(Path.of(url.toURI()));
      }
    }
    Files.writeString(Path.of(args[1]), of(Files.readString(Path.of(args[0])), jars));
  }

  /** Returns the notices, or fails unless the list names exactly these jars. */
  static String of(String list, List<Path> jars) throws IOException {
    Set<String> listed =
        new TreeSet<>(list.lines().filter(line -> line.matches("\\S+\\.jar")).toList());
    Set<String> bundled = new TreeSet<>(jars.stream().map(DiskPaths::name).toList());
    if (!listed.equals(bundled)) {
      throw new IllegalStateException(
          String.format(
              "src/dist/notices.txt lacks %s, and lists %s in vain; look up their licences and"
                  + " correct it",
              without(bundled, listed), without(listed, bundled)));
    }
    // Most jars carry the same Apache License, which is given once.
    Map<String, List<String>> carriers = new LinkedHashMap<>();
    for (Path jar : jars.stream().sorted(Comparator.comparing(DiskPaths::name)).toList()) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
          if (LEGAL.matcher(entry.getName()).matches()) {
            carriers
                .computeIfAbsent(textOf(zip, entry), first -> new ArrayList<>())
                .add(DiskPaths.name(jar) + ": " + entry.getName());
          }
        }
      }
    }
    StringBuilder out = new StringBuilder(list);
    String rule = "\n" + "-".repeat(80) + "\n";
    carriers.forEach(
        (text, names) -> out.append(rule + String.join("\n", names) + rule + "\n" + text + "\n"));
    return out.toString();
  }

  private static List<String> without(Set<String> names, Set<String> others) {
    return names.stream().filter(name -> !others.contains(name)).toList();
  }

  private static String textOf(ZipFile zip, ZipEntry entry) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      String text = new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
      if (entry.getName().endsWith(".html")) {
        text = text.replaceAll("(?s)<head>.*</head>|<[^>]*>", "").replace("&amp;", "&");
      }
      return text.strip();
    }
  }
}
