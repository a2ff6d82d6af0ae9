#include "base/errors.hpp"
#include "input/values/timestamp.hpp"
#include "support/program.hpp"

using namespace test;

namespace {

/// The times of a file's rows, as the answer has them.
std::string times_in(std::initializer_list<std::string_view> times, const std::string& options = "") {
    const Folder folder;
    std::string text = with_header("");
    for (const std::string_view time : times) text.append("a,b,").append(time).append(",1\n");
    folder.write("in.csv", text);
    std::istringstream records(folder.records("timeline in.csv --vertex b " + options));
    std::string found;
    for (std::string line; std::getline(records, line);) found += line.substr(0, line.find(',')) + ' ';
    return found;
}

} // namespace

TEST_CASE("A time is read exactly, however it is written") {
    const auto [text, meaning] = GENERATE(table<std::string, std::string>({
        {"1488775107", "1488775107"},
        {"9223372036854775807", "9223372036854775807"},
        {"-1.25", "-1.25"},
        {"12,5", "12.5"},
        {"0x5c3d", "23613"},
        {"2019-01-15", "2019-01-15T00:00:00"},
        {"2020-02-29T23:30:00.123456789-01:00", "2020-03-01T00:30:00.123456789Z"},
        {"2019-01-15 10:00:00,5 +0530", "2019-01-15T04:30:00.5Z"},
        {"2019-01-15 10:00:00.000 UTC", "2019-01-15T10:00:00Z"},
        {"2019-01-15 10:00:00+00", "2019-01-15T10:00:00Z"},
        {"20190115T100005Z", "2019-01-15T10:00:05Z"},
        {"2019-01-15T24:00", "2019-01-16T00:00:00"},
        {"2022/6/29 1:35", "2022-06-29T01:35:00"},
        {"2011/08/10 09:46:59.607825", "2011-08-10T09:46:59.607825"},
        {"15.01.2019 10:00", "2019-01-15T10:00:00"},
        {"1/15/19 12:05 AM", "2019-01-15T00:05:00"},
        {"1/15/2019, 12:05:00\u202FPM", "2019-01-15T12:05:00"},
        {"15-Jan-69", "1969-01-15T00:00:00"},
        {"15JAN2019:10:00:00", "2019-01-15T10:00:00"},
        {"2019-Sep-03", "2019-09-03T00:00:00"},
        {"September 3rd, 2019 at 3pm", "2019-09-03T15:00:00"},
        {"Jan-15-2019 03:04:05 PM +UTC", "2019-01-15T15:04:05Z"},
        {"Tue, 15 Jan 2019 10:00:00 GMT", "2019-01-15T10:00:00Z"},
        {"15/Jan/2019:10:00:00 -0100", "2019-01-15T11:00:00Z"},
        {"Tue Jan  5 10:00:00 2019", "2019-01-05T10:00:00"},
        {"Tue Jan 15 10:00:00 +0100 2019", "2019-01-15T09:00:00Z"},
        {"Tue Jan 15 2019 10:00:00 GMT+0100 (CET)", "2019-01-15T09:00:00Z"},
    }));
    INFO(text);
    const auto [instant, form] = cli::parse_time(text);
    CHECK(cli::time_text(instant, form) == meaning);
}

TEST_CASE("What is no time is refused for what it is") {
    const auto [text, problem] = GENERATE(table<std::string, std::string>({
        {"2019-02-29", "not a day of the calendar"},
        {"31/31/2019", "not a day of the calendar"},
        {"2019-02-01 25:00", "not a time that a clock shows"},
        {"2019-02-01 13:00 PM", "not a time that a clock shows"},
        {"2019-02-01 10:00 EST", "names its time zone"},
        {"2019-02-01 10", "is not a time"},
        {"2019-02/01", "is not a time"},
        {"15 Jam 2019", "is not a time"},
        {"1,234", "is not a time"},
        {"1/2/2019", "could be more than one day"},
    }));
    CHECK_THROWS_WITH(cli::parse_time(text), says(problem));
}

TEST_CASE("The whole file decides whether the day or the month comes first") {
    CHECK(times_in({"1/2/2019", "13/2/2019"}) == "2019-02-01T00:00:00 2019-02-13T00:00:00 ");
    CHECK(times_in({"1/2/2019 0:30+01:00", "1/13/2019 1:00Z"}) == "2019-01-01T23:30:00Z 2019-01-13T01:00:00Z ");
    CHECK(times_in({"3/3/2019", "2019-04-05"}) == "2019-03-03T00:00:00 2019-04-05T00:00:00 ");
    CHECK(times_in({"01.02.2019"}) == "2019-02-01T00:00:00 ");
    CHECK(times_in({"01.02.2019"}, "--date-order mdy") == "2019-01-02T00:00:00 ");
    CHECK(times_in({"19/02/01"}, "--date-order ymd") == "2019-02-01T00:00:00 ");
    CHECK_THAT(error_in(with_header("a,b,3/3/2019,1\na,b,1/2/2019,1\n")),
               says("line 3") && says("--date-order dmy or mdy"));
    CHECK_THAT(error_in(with_header("a,b,19/02/01,1\n")), says("--date-order dmy or ymd"));
    CHECK_THAT(error_in(with_header("a,b,13/1/2019,1\na,b,1/13/2019,1\n"), "--skip-bad"),
               says("has the month first, but \"13/1/2019\" on line 2 has the day first"));
    CHECK(times_in({"13/1/2019", "1/13/2019"}, "--date-order dmy --skip-bad") == "2019-01-13T00:00:00 ");
}

TEST_CASE("Another column's dates settle the order where the time's own do not") {
    const std::string text = "from,to,time,value,end\na,b,10/01/2016,1,10/01/2016\nc,b,10/01/2016,1,15/01/2016 07:25\n";
    CHECK_THAT(notes_on(text), says("day first, as \"15/01/2016 07:25\" shows"));
    CHECK_THAT(origins_of(text, "--at 2016-01-10"), says("b,a,"));
    CHECK_THAT(error_in(text + "c,b,10/01/2016,1,01/15/2016\n"), says("--date-order"));
}

TEST_CASE("Offsets and fractions of a second order times, and --at is inclusive") {
    const std::string text =
        with_header("a,m,2020-02-29T23:30:00.5-01:00,1\nb,m,2020-03-01 00:30:00.25Z,2\nc,m,2020-03-01T05:00+0530,4\n");
    CHECK(origins_of(text, "--at 2020-03-01T00:30:00.249") == "m,c,vertex,4,1\n");
    CHECK_THAT(origins_of(text, "--at 2020-03-01T01:30:00.25+01"), says("m,b,") && !says("m,a,"));
    CHECK_THAT(error_in(text, "--at 5"), says("--at is a number, but each time in in.csv is a date with an offset"));
}

TEST_CASE("Times with and without an offset mix only with --utc-offset") {
    const std::string text = with_header("a,b,2020-01-01T10:00Z,1\na,b,2020-01-01T10:00,1\n");
    CHECK_THAT(error_in(text, "--skip-bad"), says("--utc-offset"));
    CHECK(times_in({"2020-01-01T10:00Z", "2020-01-01T10:00"}, "--utc-offset +01:00") ==
          "2020-01-01T09:00:00Z 2020-01-01T10:00:00Z ");
    CHECK(origins_of(text, "--utc-offset +01:00 --at 2020-01-01T10:00") == "b,a,vertex,1,1\n");
}

TEST_CASE("A stray first time does not make all others bad rows") {
    CHECK_THAT(error_in(with_header("a,b,0,1\na,b,2020-01-01,1\na,b,2020-01-02,1\n"), "--skip-bad"),
               says("unlike most"));
}

TEST_CASE_METHOD(Folder, "--time-unit makes dates of numbers, in the files and in the options") {
    const auto [unit, time] = GENERATE(table<std::string, std::string>(
        {{"s", "1700000000.25"}, {"ms", "1700000000250"}, {"us", "1700000000250000"}, {"ns", "1700000000250000000"}}));
    write("in.csv", with_header("a,b,-1,1\na,b," + time + ",1\n"));
    const std::string question = "timeline in.csv --vertex b --time-unit " + unit;
    CHECK(records(question + " --start " + time) == "2023-11-14T22:13:20.25Z,2,a,vertex,2\n");
    CHECK(records(question + " --at 2023-11-14").starts_with("1969-12-31T23:59:59"));
}

TEST_CASE_METHOD(Folder, "Files whose times differ in unit get a warning, whose advice puts them in order") {
    write("ms.csv", with_header("a,b,1700000000000,1\n"));
    write("s.csv", with_header("b,c,1700000500,1\n"));
    const std::string warning = run("origins ms.csv s.csv --quiet").err;
    CHECK(records("origins ms.csv s.csv " + advice_in(warning, "--time-unit")) == "c,a,vertex,1,1\n");
    CHECK(run("origins ms.csv s.csv --time-unit ms,s --quiet").err.empty());
    CHECK_THAT(run("origins ms.csv s.csv --time-unit ms").err, says("--time-unit ms,s"));
    CHECK_THAT(error(1, "origins ms.csv --time-unit s"), says("is no date in seconds"));
    CHECK_THAT(error(2, "origins ms.csv --time-unit ms,s"), says("one for each FILE"));
    CHECK_THAT(run("timeline ms.csv --vertex b --every 1d").err, says("give --time-unit ms"));
    CHECK_THAT(shell("tinprov origins s.csv --save s && tinprov origins ms.csv --resume s").err,
               says("the saved state's like seconds"));
    CHECK_THAT(notes_on(with_header("a,b,1700000000,1\na,b,1700000000000000,1\n")), says("some like microseconds"));
}
