#include "instances/tables/table_reader.hpp"
#include "instances/tables/text.hpp"
#include "small_airline.hpp"

namespace irops::test {
namespace {

using testing::HasSubstr;
using Cells = std::vector<std::string>;

/// Column b of a table with the columns a and b, as `read` makes it.
Cells column_b(const std::string& text, const std::function<std::string(TableReader&)>& read,
               const ReadOptions& options) {
  Diagnostics diagnostics(options);
  TableReader table(text_source("t.csv", text), {{"a"}, {"b"}}, diagnostics);
  Cells cells;
  while (table.next()) {
    cells.push_back(read(table));
  }
  return cells;
}

Cells texts(const std::string& text, const ReadOptions& options = {}) {
  return column_b(
      text, [](TableReader& row) { return std::string(row.text("b")); }, options);
}

Cells integers(const std::string& text, const ReadOptions& options = {}) {
  return column_b(
      text, [](TableReader& row) { return std::to_string(row.integer("b", 0, 9999)); }, options);
}

Cells chicago_times(const std::string& text, const ReadOptions& options = {}) {
  return column_b(
      text, [](TableReader& row) { return format_time(row.time("b", TimeZone("America/Chicago"), "")); }, options);
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xffU);
    bytes += static_cast<char>(big_endian ? unit & 0xffU : unit >> 8U);
  }
  return bytes;
}

TEST(TableTest, ReadsFilesAsPeopleSaveThem) {
  const Cells forms{"a,b\n1,x\n2,é",
                    "\ufeffa,b\r\n1,x\r\n2,é\r\n\x1a",
                    "a,b\r1,x\r2,é\r",
                    "sep=;\na;b\n1;x\n2;é\n",
                    "a\tb\n1\tx\n2\té\n",
                    "Report, \"draft\n\n B\u00a0, A ,note,\n x ,1,\"two\nlines\",\n,,,\n\n\"é\",2\n",
                    "\"a\", \"b\"\n\"1\", \"x\"\n\"a\", \"b\"\n\"2\", \"é\"\n",
                    "a,b\n1,x\n2,\xe9\n",
                    utf16(u"\ufeffa\tb\r\n1\tx\r\n2\té\r\n", false),
                    utf16(u"\ufeffa,b\n1,x\n2,é\n", true),
                    utf16(u"a,b\n1,x\n2,é\n", false)};
  for (const std::string& form : forms) {
    EXPECT_EQ(texts(form), (Cells{"x", "é"})) << quote(form);
  }
  EXPECT_EQ(texts("a,b\n1,\"say \"\"x\"\", y\"\n"), Cells{"say \"x\", y"});
}

TEST(TableTest, CharactersAndLineEndsMayStraddleBlocks) {
  std::u16string text = u"\ufeffa,b\r\n";
  for (int row = 0; row < 40'000; ++row) {
    text += u"10,\U0001f600\r\n";
  }
  EXPECT_EQ(texts(utf16(text, false)), Cells(40'000, "\U0001f600"));
}

TEST(TableTest, AGuessedCodePageAndASkippedRowAreNotSilent) {
  std::string warnings;
  ReadOptions options;
  options.on_warning = [&](const std::string& warning) { warnings += warning; };
  EXPECT_EQ(texts("1,x\na,b\n2,\xe8\n", options), Cells{"è"});
  EXPECT_THAT(warnings, HasSubstr("t.csv:1: \"1,x\" is above the header"));
  EXPECT_THAT(warnings, HasSubstr("--encoding"));
  options.encoding = "windows-1250";
  EXPECT_EQ(texts("a,b\n2,\xe8\n", options), Cells{"č"});
}

TEST(TableTest, RefusesWhatItCannotRead) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a,c\n", "t.csv:1: the header has no column \"b\""},
      {"a,b,B\n", "appears twice"},
      {"a,b\n\n1,2,5\n", "t.csv:3: the row has more cells"},
      {"a,b\n1,\"x\n2,y\n", "t.csv:2: a quotation mark"},
      {"PK\3\4", "workbook"},
      {std::string("a,b\n1,") + '\0', "zero byte"},
      {utf16(u"\ufeffa,b\n", false) + "x", "damaged UTF-16"},
      {"a,b\n1," + std::string(kMaxLineBytes, 'x'), "t.csv:2: the line is longer than the limit"},
      {"a,b\n" + std::string(kMaxBlankLines + 2, '\n'), "blank lines"}};
  for (const auto& one : cases) {
    EXPECT_THAT(refusal([&] { texts(one.first); }), HasSubstr(one.second));
  }
}

TEST(TableTest, StopsAtTheLimitOfRows) {
  Diagnostics diagnostics({});
  TableReader table(text_source("t.csv", "a\n1\n2\n"), {{"a"}}, diagnostics, 1);
  EXPECT_TRUE(table.next());
  EXPECT_THAT(refusal([&] { table.next(); }), HasSubstr("t.csv:3: has more than the limit of 1 rows"));
}

TEST(ValueTest, ReadsNumbers) {
  for (const char* text : {"2500.5", "+2,500.50", "$2,500.5", "2 500.5", "2'500.5", "2.5005E+03", "02500.5"}) {
    EXPECT_EQ(parse_number(text, DecimalMark::point), 2500.5) << text;
  }
  for (const char* text : {"-2500,5", "\u22122.500,50", "-2\u202f500,5 \u20ac"}) {
    EXPECT_EQ(parse_number(text, DecimalMark::comma), -2500.5) << text;
  }
  for (const char* text : {"", "-", ".", "1,5", "1 2", "1e", "1e999", "nan", "inf", "0x10", "12 min", "--1"}) {
    EXPECT_EQ(parse_number(text, DecimalMark::point), std::nullopt) << text;
  }
}

TEST(ValueTest, AnAmbiguousNumberIsSettledByItsColumnOrAnOption) {
  EXPECT_EQ(integers("a,b\n1,2.000\n1,0705\n1,1.00\n"), (Cells{"2", "705", "1"}));
  EXPECT_EQ(integers("a;b\n1;2.000\n1;3,00\n"), (Cells{"2000", "3"}));
  EXPECT_THAT(refusal([] { integers("a;b\n1;2,000\n"); }), HasSubstr("could be 2000 or 2; settle it with --decimal"));
  ReadOptions options;
  options.decimal_mark = DecimalMark::point;
  EXPECT_EQ(integers("a;b\n1;2,000\n", options), Cells{"2000"});
  EXPECT_THAT(refusal([] { integers("a,b\n1,2.5\n"); }), HasSubstr("not a whole number"));
  EXPECT_THAT(refusal([] { integers("a,b\n1,99999999999\n"); }), HasSubstr("out of range"));
}

TEST(ValueTest, ReadsYesAndNo) {
  for (const char* text : {"yes", "Y", "TRUE", "1", "1.00", "x"}) {
    EXPECT_EQ(parse_yes_no(text), true) << text;
  }
  for (const char* text : {"No", "n", "false", "0", "0,00", ""}) {
    EXPECT_EQ(parse_yes_no(text), false) << text;
  }
  EXPECT_EQ(parse_yes_no("maybe"), std::nullopt);
}

TEST(ValueTest, ReadsTheUsualSpellingsOfATime) {
  for (const std::string text :
       {"2008-01-18T19:05Z", "2008-01-18 19:05:00.000 UTC", "2008-01-18T14:05-05:00", "2008-01-19T00:35+0530",
        "20080118T1905Z", "2008-01-18 13:05", "2008/1/18 13:05", "1/18/2008 1:05 PM", "1/18/08 1:05 p.m.",
        "18/01/2008 13:05:00", "18.01.2008 13:05", "18-Jan-2008 13:05", "Friday, January 18th, 2008 at 1:05pm",
        "Fri, 18 Jan 2008 19:05:00 GMT"}) {
    EXPECT_EQ(chicago_times("a;b\n1;" + text), Cells{"2008-01-18T19:05Z"}) << text;
  }
  EXPECT_EQ(chicago_times("a,b\n1,2008-01-18 24:00\n1,2008-07-18 12:00 AM"),
            (Cells{"2008-01-19T06:00Z", "2008-07-18T05:00Z"}));
  for (const std::string text : {"2008-02-30T10:00Z", "2008-01-18T24:01Z", "2008-01-18 13:05 PM",
                                 "2008-01-18 13:05 EST", "39465.545", "13:05", "9999-01-01T00:00Z"}) {
    EXPECT_THAT(refusal([&] { chicago_times("a,b\n1," + text); }), HasSubstr("is not a date and time")) << text;
  }
}

TEST(ValueTest, AnAmbiguousDateIsSettledByItsFileOrAnOption) {
  const std::string ambiguous = "a,b\n1,03/04/2026 10:00Z\n";
  EXPECT_THAT(refusal([&] { chicago_times(ambiguous); }),
              HasSubstr("could be 2026-04-03 or 2026-03-04; settle it with --date-order"));
  EXPECT_EQ(chicago_times(ambiguous + "1,13/04/2026 10:00Z")[0], "2026-04-03T10:00Z");
  EXPECT_THAT(refusal([&] { chicago_times(ambiguous + "1,13/04/2026 10:00Z\n1,04/13/2026 10:00Z"); }),
              HasSubstr("write all dates one way"));
  ReadOptions options;
  options.date_order = DateOrder::month_first;
  EXPECT_EQ(chicago_times(ambiguous, options), Cells{"2026-03-04T10:00Z"});
}

TEST(ValueTest, ALocalTimeMustOccurJustOnce) {
  EXPECT_THAT(refusal([] { chicago_times("a,b\n1,2026-03-08 02:30"); }), HasSubstr("does not exist"));
  EXPECT_THAT(refusal([] { chicago_times("a,b\n1,2026-11-01 01:30"); }), HasSubstr("--repeated-time"));
  ReadOptions options;
  options.repeated_time = RepeatedTime::second;
  EXPECT_EQ(chicago_times("a,b\n1,2026-11-01 01:30", options), Cells{"2026-11-01T07:30Z"});
}

}  // namespace
}  // namespace irops::test
