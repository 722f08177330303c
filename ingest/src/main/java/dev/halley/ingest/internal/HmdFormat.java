package dev.halley.ingest.internal;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The Human Mortality Database's text files: a title, a header, and rows set out with spaces. */
final class HmdFormat implements Format {
  private static final Pattern FILE_NAME =
      Pattern.compile("(?i)(.*[._])?c?(deaths|exposures|mx)_1x1\\.txt");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d{1,3})?");
  private static final Pattern YEAR = Pattern.compile("\\d{1,4}");
  private static final Pattern AGE = Pattern.compile("\\d{1,3}\\+?");
  private static final List<String> SEXES = List.of("female", "male");
  private static final String PLACE_COLUMN = "popname";

  @Override
  public String name() {
    return "HMD 1x1 files (Deaths with Exposures, Mx, or cMx)";
  }

  @Override
  public boolean recognises(InputFile file) {
    // The name counts too, or an empty download or a saved login page would be passed over.
    return FILE_NAME.matcher(String.valueOf(file.path().getFileName())).matches()
        || HmdTitle.find(file.head()).isPresent();
  }

  @Override
  public List<Table> read(InputFile file, Consumer<String> notes) {
    HmdTitle title =
        HmdTitle.find(file.head())
            .orElseThrow(
                () ->
                    new InputException(
                        file.path(),
                        1,
                        "expected HMD's title line, such as 'Sweden, Deaths (period 1x1), Last"
                            + " modified: 29 May 2025'; download the file again"));
    Optional<Measure> measure = title.measure();
    if (measure.isEmpty()) {
      notes.accept(
          file.path()
              + ": passed over, as Halley does not read HMD's "
              + title.content()
              + " "
              + InputException.quote(title.shape()));
      return List.of();
    }
    return new Reading(file.path(), title, measure.get(), notes).of(file.lines());
  }

  static boolean isHeader(String line) {
    return fields(line.toLowerCase(Locale.ROOT)).containsAll(List.of("year", "age"));
  }

  private static List<String> fields(String line) {
    List<String> fields = new ArrayList<>();
    int start = 0;
    for (int end = 0; end <= line.length(); end++) {
      if (end == line.length() || line.charAt(end) == ' ' || line.charAt(end) == '\t') {
        if (end > start) {
          fields.add(line.substring(start, end));
        }
        start = end + 1;
      }
    }
    return fields;
  }

  /** One pass over one file. */
  private static final class Reading {
    private final Path file;
    private final HmdTitle title;
    private final Measure measure;
    private final Consumer<String> notes;
    private final LocalDate published;
    private final Map<String, Map<String, Table>> byPlaceAndSex = new LinkedHashMap<>();
    private List<String> header = List.of();
    private int line;

    Reading(Path file, HmdTitle title, Measure measure, Consumer<String> notes) {
      this.file = file;
      this.title = title;
      this.measure = measure;
      this.notes = notes;
      published =
          title
              .published()
              .orElseThrow(
                  () ->
                      new InputException(
                          file,
                          title.line(),
                          "expected a publication date in the title, such as 'Last modified: 29 May"
                              + " 2025'"));
    }

    List<Table> of(Iterator<String> lines) {
      while (lines.hasNext()) {
        String text = lines.next();
        if (++line <= title.line() || text.isBlank()) {
          continue;
        }
        if (!header.isEmpty()) {
          row(fields(text));
        } else if (isHeader(text) || Character.isDigit(text.strip().charAt(0))) {
          header(text);
        }
      }
      if (byPlaceAndSex.isEmpty()) {
        throw refusal(
            "the file ends with no rows under a header 'Year Age Female Male Total'; download it"
                + " again");
      }
      List<Table> tables =
          byPlaceAndSex.values().stream().flatMap(bySex -> bySex.values().stream()).toList();
      tables.forEach(Table::requireSameAgesInEveryYear);
      return tables;
    }

    private void header(String text) {
      header = fields(text.toLowerCase(Locale.ROOT));
      if (!isHeader(text)
          || Collections.disjoint(header, SEXES)
          || Set.copyOf(header).size() < header.size()) {
        throw refusal(
            "expected the header 'Year Age Female Male Total', found "
                + InputException.quote(String.join(" ", fields(text))));
      }
    }

    private void row(List<String> fields) {
      if (fields.size() != header.size()) {
        throw refusal(
            "expected "
                + header.size()
                + " columns, as in the header, but found "
                + fields.size()
                + ": "
                + InputException.quote(String.join(" ", fields)));
      }
      int year = Integer.parseInt(field(fields, "year", YEAR, "a single calendar year"));
      String ageText = field(fields, "age", AGE, "a single age, or an open one such as 110+");
      boolean open = ageText.endsWith("+");
      int age = Integer.parseInt(open ? ageText.substring(0, ageText.length() - 1) : ageText);
      String place =
          header.contains(PLACE_COLUMN) ? fields.get(header.indexOf(PLACE_COLUMN)) : title.place();
      for (Map.Entry<String, Table> sex :
          byPlaceAndSex.computeIfAbsent(place, this::tables).entrySet()) {
        sex.getValue().put(year, age, number(fields, sex.getKey()), line);
        if (open) {
          sex.getValue().open(age, line);
        }
      }
      // The total is not kept, but damage there is damage to the row.
      if (header.contains("total") && number(fields, "total") < 0) {
        throw refusal(
            "negative " + measure.words() + " in the total column; a value must be zero or more");
      }
    }

    private double number(List<String> fields, String column) {
      return fields.get(header.indexOf(column)).equals(".")
          ? Double.NaN
          : Double.parseDouble(
              field(fields, column, NUMBER, "a number such as 1234.56, or . for a missing one"));
    }

    private String field(List<String> fields, String column, Pattern form, String expected) {
      String text = fields.get(header.indexOf(column));
      if (!form.matcher(text).matches()) {
        throw refusal(
            "the "
                + column
                + " column has "
                + InputException.quote(text)
                + "; expected "
                + expected);
      }
      return text;
    }

    private Map<String, Table> tables(String place) {
      Vintage vintage =
          new Vintage("HMD", HmdCountries.code(place).orElseGet(() -> standIn(place)), published);
      Map<String, Table> bySex = new LinkedHashMap<>();
      for (String sex : SEXES) {
        if (header.contains(sex)) {
          bySex.put(
              sex,
              new Table(
                  file,
                  vintage,
                  vintage.place() + "." + sex + (title.isByCohort() ? ".cohort" : ""),
                  measure));
        }
      }
      return bySex;
    }

    private String standIn(String place) {
      String name = HmdCountries.standIn(place);
      if (name.isEmpty() || place.chars().anyMatch(Character::isISOControl)) {
        throw new InputException(
            file, title.line(), "expected the title to start with the country's name");
      }
      notes.accept(
          InputException.quote(place)
              + " has no HMD code that Halley knows, so its populations' names start with "
              + name);
      return name;
    }

    private InputException refusal(String cause) {
      return new InputException(file, line, cause);
    }
  }
}
