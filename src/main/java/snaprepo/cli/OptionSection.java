package snaprepo.cli;

import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import snaprepo.core.text.Text;

/**
 * Options that stand under one heading in the help; to picocli, a mixin.
 *
 * <p>The model is built by calls, because reading annotations slows the start of every run.
 */
final class OptionSection {
  final CommandSpec spec;

  private final Set<String> unlisted;

  /**
   * Makes a section. The options with the long names in {@code unlisted} are accepted, but left out
   * of the help.
   */
  OptionSection(CommandSpec spec, Set<String> unlisted) {
    this.spec = spec;
    this.unlisted = unlisted;
  }

  /** Adds an option without a value. Its names are separated by spaces, the long one last. */
  Setting flag(String names, String description) {
    return add(named(names).description(description));
  }

  /**
   * Adds an option with a value. It may be repeated, and then the last value wins unless the
   * command reads them all.
   */
  Setting option(String names, String label, String description) {
    return add(
        named(names).paramLabel(label).description(description).type(String[].class).arity("1"));
  }

  /** Adds the next positional argument. Its arity is "1", "0..1", "0..*" or "1..*". */
  Setting argument(String label, String arity, String description) {
    boolean many = arity.endsWith("*");
    PositionalParamSpec argument =
        PositionalParamSpec.builder()
            .paramLabel(label)
            .description(description)
            .arity(arity)
            .required(arity.startsWith("1"))
            .index(spec.positionalParameters().size() + (many ? "..*" : ""))
            .type(many ? String[].class : String.class)
            .build();
    spec.addPositional(argument);
    return new Setting(label, argument);
  }

  /**
   * Adds an option whose value may be left out, and is then empty. A value must follow an equals
   * sign, so that no argument is taken for one.
   */
  Setting optionalValue(String name, String label, String description) {
    return add(
        named(name)
            .paramLabel(label)
            .description(description)
            .type(String[].class)
            .arity("0..1")
            .preprocessor(
                (arguments, command, option, info) -> {
                  if (!"=".equals(info.get("separator"))) {
                    arguments.push("");
                  }
                  return false;
                }));
  }

  Setting add(OptionSpec.Builder builder) {
    String name = builder.names()[builder.names().length - 1];
    OptionSpec option = builder.hidden(builder.hidden() || unlisted.contains(name)).build();
    spec.addOption(option);
    return new Setting(name, option);
  }

  void addHelp() {
    add(named("-h --help").usageHelp(true).description("Show this help."));
    add(named("-V --version").versionHelp(true).description("Show the version."));
  }

  static OptionSpec.Builder named(String names) {
    return OptionSpec.builder(Text.split(names, ' ').toArray(new String[0]));
  }
}
