package snaprepo.export;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Config;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.repo.Repo;

/**
 * Writes the config of a temporary repository whose only remote is the one that {@code --remote}
 * names.
 */
final class RemoteSettings {
  static final String NAME = "origin";

  /** Matches the config keys that a clone may have set in order to reach its remotes. */
  private static final Pattern ACCESS =
      Pattern.compile(
          "(http|credential|url|protocol|ssh)\\..*|core\\.(sshcommand|askpass|gitproxy)");

  /** The keys below {@code remote.NAME} that are copied from the clone's remote. */
  private static final List<String> OF_REMOTE =
      List.of("url", "uploadpack", "proxy", "proxyauthmethod", "vcs", "lfsurl");

  private final Map<String, List<String>> values = new LinkedHashMap<>();

  private RemoteSettings() {}

  /**
   * Returns the text of the temporary repository's config file.
   *
   * @param remote a URL, a path, or the name of one of the clone's remotes
   * @param clone the repository that the user is in, if any
   */
  static String of(String remote, @Nullable Repo clone, Environment env) throws IOException {
    GitConfig users = GitConfig.load(env, GitConfig.Scope.NONE);
    GitConfig here = clone == null ? users : clone.config();
    RemoteSettings settings = new RemoteSettings();
    for (String key : here.keys()) {
      if (ACCESS.matcher(key).matches()) {
        // Only the clone's values are copied. Git reads the user's global ones by itself, and would
        // send an HTTP header twice if it were repeated here.
        List<String> added = new ArrayList<>(here.all(key));
        users.all(key).forEach(added::remove);
        settings.values.put(key, added);
      }
    }
    OF_REMOTE.forEach(key -> settings.setOfRemote(key, here.all("remote." + remote + "." + key)));
    List<String> urls = here.all("remote." + remote + ".url");
    Path base =
        urls.isEmpty() || clone == null
            ? env.folder()
            : requireNonNullElse(clone.dir().workTree(), clone.dir().path());
    settings.setOfRemote("url", List.of(absolute(urls.isEmpty() ? remote : urls.get(0), base)));
    return settings.text();
  }

  private void setOfRemote(String key, List<String> all) {
    values.put("remote." + NAME + "." + key, all);
  }

  /**
   * Makes a URL absolute if it is a local path, because git will run in another folder. As in git,
   * the path may lack the ending {@code .git} or {@code .bundle}.
   */
  private static String absolute(String url, Path base) throws IOException {
    boolean isPath =
        Stream.of("", ".git", ".bundle").anyMatch(ending -> DiskPaths.exists(base, url + ending));
    return isPath ? DiskPaths.text(DiskPaths.real(base.resolve(DiskPaths.of(url)))) : url;
  }

  private String text() {
    Config config = new Config();
    values.forEach(
        (key, all) -> {
          int first = key.indexOf('.');
          int last = key.lastIndexOf('.');
          config.setStringList(
              key.substring(0, first),
              first == last ? null : key.substring(first + 1, last),
              key.substring(last + 1),
              all);
        });
    return config.toText();
  }
}
