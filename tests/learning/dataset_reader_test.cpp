#include "learning/trees/dataset_reader.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "instances/input_error.hpp"

namespace irops::learning::test {
namespace {

using Names = std::vector<std::string>;

Dataset read_table(const std::string& text, ColumnRoles roles = {}, const ReadOptions& options = {}) {
  return read_dataset(text_source("t.csv", text), roles, options);
}

std::string reading_error(const std::string& text, const ColumnRoles& roles = {}) {
  try {
    static_cast<void>(read_table(text, roles));
    return "no error";
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(DatasetReader, ReadsATableHoweverItWasSaved) {
  for (const char* text : {
           "delay,in plan,late\n1250.5,1,yes\n-2,0,no\n",
           "\xEF\xBB\xBF\"delay\", in plan ,late\r\n\r\n\"1,250.5\",TRUE,yes\r\n,,\r\n-2,false,no",
           "Delays of the first week;;\n;;\ndelay;in plan;late\n1.250,5;1;yes\n-2,0;0;no\n",
           "sep=;\ndelay;in plan;late;\n1250,500;1;yes;\n-2,0;0;no;\n",
           "delay\tin plan\tlate\n1250.500\t1\tyes\n-2.0\t0\tno\n",
           "Unnamed: 0,delay,in plan,late\n0,1250.5,1,yes\n1,-2,0,no\n",
           "\"delay\",\"in plan\",\"late\"\n\"7\",1250.5,1,\"yes\"\n\"3\",-2,0,\"no\"\n",
           "\"delay\" \"in plan\" \"late\"\n\"WN 1\" 1250.5 TRUE \"yes\"\n\"WN 2\" -2 FALSE \"no\"\n",
           "delay\tin plan\tlate\n1\t1250.5\t1\tyes\n2\t-2\t0\tno\n",
           ",delay,in plan,late\n0,1.2505e3,1,yes\n1,-2,0,no\n",
       }) {
    SCOPED_TRACE(text);
    const Dataset data = read_table(text);
    EXPECT_EQ(data.feature_names, (Names{"delay", "in plan"}));
    EXPECT_EQ(data.class_names, (Names{"no", "yes"}));
    EXPECT_EQ(data.values, (std::vector<double>{1250.5, 1, -2, 0}));
    EXPECT_EQ(data.labels, (std::vector<Label>{1, 0}));
  }
}

TEST(DatasetReader, ReadsBlankSeparatedNumbersWithTheClassFirst) {
  const Dataset data = read_table("10 0.125 3\n  2.0   1e-3 nan \n2 4 5\n");
  EXPECT_EQ(data.feature_names, (Names{"x1", "x2"}));
  EXPECT_EQ(data.class_names, (Names{"2", "10"}));
  EXPECT_EQ(data.labels, (std::vector<Label>{1, 0, 0}));
  EXPECT_EQ(data.value(0, 0), 0.125);
  EXPECT_TRUE(std::isnan(data.value(1, 1)));
}

TEST(DatasetReader, TellsAHeaderOfNumbersFromAFirstRow) {
  EXPECT_EQ(read_table("0,1,kind\n5,6,a\n7,8,b\n").feature_names, (Names{"0", "1"}));
  EXPECT_EQ(read_table(",0,1,2\n0,5,6,1\n1,7,8,0\n").feature_names, (Names{"0", "1"}));
  EXPECT_EQ(read_table("2019,2020,kind\n5,6,a\n7,8,b\n").rows(), 2);
  EXPECT_EQ(read_table("400.5,410,label\n5,6,a\n7,8,b\n").rows(), 2);
  EXPECT_EQ(read_table("windy,late\nyes,late\nno,early\n").rows(), 2);
  EXPECT_EQ(read_table("low 5 9\nlow 7 8\nhigh 1 2\n").rows(), 3);
}

TEST(DatasetReader, GivesAClassifierItsOnlyFeatureFromOneColumn) {
  const auto rows = [](const std::string& text) {
    return read_rows_for({.feature_names = {"dep delay"}}, text_source("t.csv", text));
  };
  for (const char* text : {"dep delay\n7.5\n80\n", "Today\n\nDep_Delay\r\n7,5\r\n80\r\n", "dep delay;\n7,5;\n80;\n",
                           "dep delay\n7,5\n80,0\n", ",dep delay\n0,7.5\n1,80\n",
                           "\"dep delay\"\n\"1\" 7.5\n\"2\" 80\n", "\"dep delay\"\n\"1\",7.5\n\"2\",80\n"}) {
    EXPECT_EQ(rows(text), (std::vector<std::vector<double>>{{7.5}, {80}})) << text;
  }
  EXPECT_TRUE(std::isnan(rows("dep delay\n1\n\"\"\n3\n").at(1).at(0)));
}

TEST(DatasetReader, WarnsOfRowNumbersThatHaveAName) {
  Names warnings;
  ReadOptions options;
  options.on_warning = [&](const std::string& warning) { warnings.push_back(warning.substr(0, warning.find(';'))); };
  EXPECT_EQ(read_table("X,delay,late\n1,5,a\n2,6,a\n3,7,b\n4,8,b\n", {}, options).features(), 2);
  EXPECT_EQ(warnings, Names{R"(t.csv: column "X" numbers the rows, and is used as a feature)"});
}

TEST(DatasetReader, GivesColumnsTheirRoles) {
  const std::string text = "Flight,Label,Seats,Hub,Delay\nWN1,a,137,MDW,\nWN2,b,0,DAL,NA\n";
  const Dataset data = read_table(text, {"", "seats", {"flight", "hub"}});
  EXPECT_EQ(data.feature_names, Names{"Delay"});
  EXPECT_EQ(data.class_names, (Names{"a", "b"}));
  EXPECT_EQ(data.weights, (std::vector<double>{137, 0}));
  EXPECT_TRUE(std::isnan(data.values[0]) && std::isnan(data.values[1]));
  EXPECT_EQ(read_table(text, {"HUB", "", {"flight", "label"}}).class_names, (Names{"DAL", "MDW"}));
  EXPECT_EQ(read_table("x,y,side\n1,2,left\n").feature_names, (Names{"x", "y"}));
}

TEST(DatasetReader, NamesTheLineAndTheFault) {
  std::string many_classes = "a,b\n";
  for (std::size_t label = 0; label <= kMaxClasses; ++label) {
    many_classes += "1," + std::to_string(label) + "\n";
  }
  for (const auto& [text, start] : std::vector<std::pair<std::string, std::string>>{
           {"", "t.csv: holds no table"},
           {"a,b\n", "t.csv:1: the table has no rows"},
           {"1,2\n3,4\n", "t.csv:1: the table starts with numbers"},
           {"1.5,7,low\n1.4,8,low\n3,7,high\n", "t.csv:1: the table starts with values, not a header"},
           {"1.5,7,rare\n1.4,8,low\n3,7,low\n", "t.csv:1: the table starts with values"},
           {"low;1,5\nhigh;2,5\n", "t.csv:1: the table starts with values"},
           {"yes,no,rare\nyes,no,low\nno,no,low\n", "t.csv:1: the table starts with values"},
           {"1 7 low\n2 8 low\n3 7 high\n", "t.csv:1: the table starts with values"},
           {"a,b\n3,5,x\n7,25,x\n", "t.csv:2: the row has 3 cells, and the header above it 2"},
           {"a,a,c\n1,2,3\n", "t.csv:1: two columns are called \"a\""},
           {"a,b\n1,x\nsoon,y\n", R"(t.csv:3: "soon" in column "a" is not a finite number)"},
           {"a,b\ninf,x\n", "t.csv:2: \"inf\" in column"},
           {"a,b,c\n1,2,x\n1,2,\n", "t.csv:3: the class in column \"c\" is missing"},
           {"a,b\n1,x\n1,x\n1,5,x\n", "t.csv:4: the row has 3 cells"},
           {"0 1 2\n1 2 3\n1 2\n", "t.csv:3: the row has 2 cells"},
           {"0 1\n1 2 3\n1 2 4\n", "t.csv:1: the row has 2 cells"},
           {"a,b\n1,x\n2,\"y\n", "t.csv:3: a quotation mark is never closed"},
           {"a;b\n1,250;x\n", R"(t.csv:2: "a" "1,250" could be 1250 or 1.25)"},
           {many_classes, "t.csv:258: column \"b\" has more than 256 classes"},
       }) {
    EXPECT_EQ(reading_error(text).substr(0, start.size()), start);
  }
  EXPECT_EQ(reading_error("delay,late\n1,x\n", {"lat", "", {}}),
            R"(t.csv:1: no column is called "lat"; the nearest is "late")");
  EXPECT_TRUE(reading_error("w,late\n-1,x\n", {"", "w", {}}).starts_with("t.csv:2: \"-1\" is not a weight"));
}

TEST(DatasetReader, WarnsOfClassesThatLookLikeSlips) {
  std::string text = "a,late\n1,no.\n1,Yes\n1,Yes\n";
  for (int pair = 0; pair < 20; ++pair) {
    text += "1,yes\n2,no\n";
  }
  Names warnings;
  ReadOptions options;
  options.on_warning = [&](const std::string& warning) { warnings.push_back(warning.substr(0, warning.find(';'))); };
  EXPECT_EQ(read_table(text, {}, options).classes(), 4);
  EXPECT_EQ(warnings,
            (Names{R"(t.csv: class "no." has only one row)", R"(t.csv: "Yes" and "yes" count as two classes)"}));
}

TEST(DatasetReader, FindsTheColumnsOfAnotherFileByName) {
  ColumnRoles roles;
  const Dataset training = read_dataset(text_source("t.csv", "a,b,late\n1,2,no\n3,4,yes\n"), roles);
  const Dataset more = read_examples_like(training, text_source("u.csv", "Late,B,note,A\nyes,6,x,5\n"), roles);
  EXPECT_EQ(more.values, (std::vector<double>{5, 6}));
  EXPECT_EQ(more.labels, std::vector<Label>{1});
  EXPECT_THROW(static_cast<void>(read_examples_like(training, text_source("u.csv", "a,b,late\n1,2,maybe\n"), roles)),
               InputError);
}

}  // namespace
}  // namespace irops::learning::test
