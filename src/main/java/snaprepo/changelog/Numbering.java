package snaprepo.changelog;

import java.util.regex.Pattern;

/**
 * What the versions that are sought look like, which decides what counts as one in a heading.
 *
 * @param hasDots whether they have dots; if not, any number may be a version
 * @param isCalendar whether they are days, such as 2020.01.02, so that a date may be a version
 */
record Numbering(boolean hasDots, boolean isCalendar) {
  private static final Pattern CALENDAR = Pattern.compile("\\d{4}[-.]\\d+[-.]\\d+");

  static Numbering of(String version) {
    String essential = Versions.essential(version);
    return new Numbering(essential.contains("."), CALENDAR.matcher(essential).matches());
  }
}
