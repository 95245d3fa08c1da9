package snaprepo.core.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '`',
      value = {
        "\"a b c\" d  e → a b c|d|e",
        "\"ab\\\"c\" \"\\\\\" d → ab\"c|\\|d",
        "a\\\\\\b d\"e f\"g h → a\\\\\\b|de fg|h",
        "a\\\\\\\"b c → a\\\"b|c",
        "a\\\\\\\\\"b c\" d → a\\\\b c|d",
        "\"a \"\"b\"\"\" \"\" c → a \"b\"||c",
        "--tag 'v{version}' -m 'it''s out' → --tag|v{version}|-m|it's out",
        "\"Old copies\\\" \"docs\\\" -n → Old copies\\|docs\\|-n",
        "\"say \\\"hi\\\" now\" \"x y\" → say \"hi\" now|x y",
        "--tag='a b' *.log → --tag=a b|*.log",
        "Bob's '90s \"'kept'\" → Bob's|'90s|'kept'"
      })
  void aCommandLineIsSplitAsItsUserMeansIt(String line, String words) {
    assertThat(String.join("|", WindowsWords.split(line))).isEqualTo(words);
  }

  @Test
  void aSuggestedWordIsReadBackAsItIs() {
    Random random = new Random(35);
    String signs = "a \"'\\$`*{é=-";
    for (int i = 0; i < 5000; i++) {
      List<String> words =
          Stream.generate(
                  () ->
                      random
                          .ints(random.nextInt(6), 0, signs.length())
                          .mapToObj(at -> signs.substring(at, at + 1))
                          .collect(Collectors.joining()))
              .limit(3)
              .toList();
      String line = words.stream().map(WindowsWords::forUser).collect(Collectors.joining(" "));
      assertThat(WindowsWords.split(line)).as(line).isEqualTo(words);
    }
  }

  @Test
  void theNamesThatWindowsForbidsOrAltersAreKnown() {
    assertThat(List.of("why?.txt", "Foo::Bar.3", "Icon\r", "a\\b", "notes.", "end ", "caf\udce9"))
        .allMatch(WindowsNames::forbids);
    assertThat(List.of("aux.c", "NUL", "com1.tar.gz", "con .txt")).allMatch(WindowsNames::forbids);
    assertThat(List.of("auxiliary.c", "com10", ".gitignore", "a b", "日本😀", "x.aux"))
        .noneMatch(WindowsNames::forbids);
  }

  @Test
  void aCloudDrivesPlaceholderIsAFileButAFifoIsNone() {
    BasicFileAttributes other =
        (BasicFileAttributes)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {BasicFileAttributes.class},
                (proxy, method, arguments) -> method.getName().equals("isOther"));
    assertThat(Os.isFile(other, true)).isTrue();
    assertThat(Os.isFile(other, false)).isFalse();
  }
}
