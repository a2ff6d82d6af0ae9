#include "input/table/lexicon.hpp"
#include "input/table/sorting.hpp"
#include "support/program.hpp"

#include <algorithm>
#include <random>
#include <tuple>
#include <vector>

using namespace test;

TEST_CASE("Rows are sorted by time, equal times keep their order, and a file that runs newest first is turned") {
    CHECK(origins_of(with_header("m,z,10,1\nb,m,9.5,1\na,m,9.5,1\nc,m,11,1\n"), "--vertex z") == "z,b,vertex,1,1\n");
    CHECK(origins_of(with_header("m,z,10,1\nb,m,9.5,1\na,m,9.5,1\n"), "--vertex z") == "z,a,vertex,1,1\n");
    CHECK(origins_of(with_header("m,z,-1.25,1\nb,m,-1.5,1\na,m,-1,1\n"), "--vertex z") == "z,b,vertex,1,1\n");
    CHECK_THAT(notes_on(with_header("m,z,10,1\nb,m,9,1\n")), says("runs newest first"));
}

TEST_CASE("Sorting agrees with a stable sort by asset, time and tie-break") {
    std::mt19937_64 random(Catch::rngSeed());
    const auto spread = GENERATE(3U, 40U, 62U);
    cli::Rows rows;
    rows.tie_breaks.resize(1);
    std::vector<std::tuple<cli::NameId, bool, cli::Instant, cli::Instant, std::uint32_t>> expected;
    for (std::uint32_t row = 0; row < 5000; ++row) {
        const cli::Instant time{static_cast<std::int64_t>(random() >> (64 - spread)) - 3, random() % 2};
        const cli::Instant tie{static_cast<std::int64_t>(random() % 3), 0};
        const bool is_zero = random() % 9 == 0;
        rows.ends.push_back({row, 0});
        rows.times.push_back(time);
        rows.tie_breaks[0].push_back(tie);
        rows.amounts.push_back(cli::parse_amount(is_zero ? "0" : "1"));
        rows.asset_of.push_back(rows.assets.intern(std::to_string(random() % 3)));
        expected.emplace_back(rows.asset_of[row], is_zero, time, tie, row);
    }
    std::ranges::sort(expected);
    const std::vector<cli::Stretch> stretches = cli::sort(rows, {});
    for (std::size_t i = 0; i < expected.size(); ++i) {
        const auto& [asset, is_zero, time, tie, row] = expected[i];
        REQUIRE(rows.ends[i].source == row);
        REQUIRE(rows.times[i] == time);
        REQUIRE((i >= stretches[asset].first && i < stretches[asset].end && (i >= stretches[asset].zeros) == is_zero));
    }
}

TEST_CASE("Tie-breaks order equal times, by number or by time of day") {
    const std::string text = "from,to,time,value,log,clock\nm,z,5,1,10,1:00 PM\nb,m,5,1,9,9:00\na,m,5,1,0x2,9:00\n";
    CHECK(origins_of(text, "--vertex z") == "z,m,vertex,1,1\n");
    CHECK(origins_of(text, "--vertex z --tie-break log") == "z,a,vertex,1,1\n");
    CHECK(origins_of(text, "--vertex z --tie-break clock") == "z,b,vertex,1,1\n");
    CHECK(origins_of(text, "--vertex z --tie-break clock --tie-break log") == "z,a,vertex,1,1\n");
}

TEST_CASE_METHOD(Folder, "Several files are merged by time, each in its own dialect and direction") {
    write("a.csv", with_header("a,m,1,1\nm,z,4,2\n"));
    write("b.csv", "Amount;To;From;Time\n0,5;m;d;4\n1;m;c;3\n0,5;m;b;2\n");
    CHECK(records("origins a.csv b.csv --vertex z") == "z,a,vertex,1,0.5\nz,b,vertex,0.5,0.25\nz,c,vertex,0.5,0.25\n");
    write("c.csv", with_header("a,m,2020-01-01,1\n"));
    CHECK_THAT(error(1, "origins a.csv c.csv"), says("c.csv has a date with no offset for each time, but an earlier"));
    CHECK_THAT(error(2, "origins a.csv ./a.csv"), says("is given twice"));
}

TEST_CASE("Names are trimmed and otherwise stay text, but a 0x address matches in any letter case") {
    CHECK(origins_of(with_header("007,m,1,3\n7,m\u00A0,1,1\n")) == "m,007,vertex,3,0.75\nm,7,vertex,1,0.25\n");
    CHECK(origins_of(with_header("800E38970,1e3,1,1\n")) == "1e3,800E38970,vertex,1,1\n");
    CHECK(origins_of(with_header("a,0xAbC,1,1\n0Xabc,0xDE,2,1\n"), "--vertex 0xde") == "0xDE,a,vertex,1,1\n");
    CHECK_THAT(notes_on(with_header("0xAG,0xag,1,1\n")), says("differ only in letter case"));
    CHECK_THAT(notes_on(with_header("a,NULL,1,1\n")), says("\"NULL\" is taken as one vertex"));
    CHECK(notes_on(with_header("0xAB,0xab,1,1\n")).empty());
}

TEST_CASE("The lexicon gives each of many names one id, in a batch or alone") {
    std::vector<std::string> names(20'000);
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = std::string(i % 23, 'x') + std::to_string(i);
    std::vector<cli::HashedName> hashed(names.size());
    std::ranges::transform(names, hashed.begin(), cli::Lexicon::hashed);
    std::vector<cli::NameId> ids(names.size());
    cli::Lexicon lexicon;
    lexicon.intern(hashed, ids);
    for (cli::NameId id = 0; id < names.size(); ++id)
        REQUIRE((ids[id] == id && lexicon.intern(names[id]) == id && lexicon.name(id) == names[id]));
    CHECK(lexicon.find("y") == std::nullopt);
}

TEST_CASE("A file of many batches and huge pages keeps every row with its names") {
    std::string text = with_header("");
    for (int i = 0; i < 700'000; ++i) text += 'v' + std::to_string(i) + ",v" + std::to_string(i + 1) + ",-2,5\n";
    CHECK(origins_of(text) == "v700000,v0,vertex,5,1\n");
    CHECK(notes_on(text, "--at=-1").empty());
}

TEST_CASE("--where keeps the rows that pass every test, and does not read the others") {
    const std::string text = "from,to,time,value,status\n0xAA,m,1,1,ok\nb,m,2,oops,failed=1\nc,m,3,3,also ok\n";
    CHECK(origins_of(text, "--where status=ok") == "m,0xAA,vertex,1,1\n");
    CHECK(origins_of(text, "--where 'status~ok' --where 'from!=0xaa'") == "m,c,vertex,3,1\n");
    CHECK(origins_of(text, "--where '5!=failed=1'") == "m,c,vertex,3,0.75\nm,0xAA,vertex,1,0.25\n");
    CHECK_THAT(notes_on(text, "--where status=OK"), says("--where \"status=OK\" holds for no row"));
    CHECK_THAT(Folder().error(2, "origins payments.csv --where status"), says("is not a test"));
}

TEST_CASE("A bad row is reported with its file, line, column and value, or is skipped and counted") {
    const auto [row, message] = GENERATE(table<std::string, std::string>({
        {"a,b,1,-2", "column 4 (quantity): \"-2\" is negative"},
        {"a,b,1,", "column 4 (quantity): \"\" is empty"},
        {"a,b,1,NaN", "column 4 (quantity): \"NaN\" is not an amount"},
        {"a,b,1,1e99999999999", "column 4 (quantity): \"1e99999999999\" has more than 78 digits"},
        {"a,b,1,1e-61", "column 4 (quantity): \"1e-61\" has more than 60 decimals"},
        {"a,b,1,1,000", "column 5: \"000\" is one too many"},
        {"a,b,1", "column 3 (time): \"1\" comes last: the row has 3 columns"},
        {"a, ,1,1", "column 2 (destination): \"\" is empty"},
        {"caf\xC3\xA9,\xE9,1,1", R"(column 2 (destination): "\xe9" is not UTF-8)"},
        {"a,b,soon,1", "column 3 (time): \"soon\" is not a time"},
        {"a,b,2019-02-01,1",
         "column 3 (time): \"2019-02-01\" is a date with no offset, but the first time is a number"},
        {"a,b,1e19,1", "column 3 (time): \"1e19\" is 2^63 or more"},
        {"a,\"b\"c,1,1", R"(column 2 (destination): ""b"c" has text after its closing quote)"},
    }));
    const std::string text = with_header("a,b,1,1\n" + row + "\n" + row + "\na,b,2,2\n");
    CHECK_THAT(error_in(text), says("in.csv, line 3, " + message) && says("--skip-bad"));
    CHECK(origins_of(text, "--skip-bad") == "b,a,vertex,3,1\n");
    CHECK_THAT(notes_on(text, "--skip-bad --quiet"),
               says("skipped 2 rows in which") && says("first on line 3 of in.csv"));
}

TEST_CASE("Skipped rows are counted for each reason") {
    CHECK_THAT(notes_on(with_header("a,b,1,-1\na,b,1,\na,b,1,-2\na,b,1,1\n"), "--skip-bad"),
               says("2 rows in which \"quantity\" is negative, first on line 2") &&
                   says("1 row in which \"quantity\" is empty, first on line 3"));
}

TEST_CASE("A second header with other columns is never skipped") {
    CHECK_THAT(error_in("from,to,time,value\na,b,1,1\nTo,From,Date,Amount\nb,a,2,1\n", "--skip-bad"),
               says("line 3: another header"));
}

TEST_CASE("A quote that swallows lines is never skipped") {
    const auto rest = GENERATE(as<std::string>{}, "a,b,2,1\n", "a,b,2,1\na,\"b\",3,1\n");
    CHECK_THAT(error_in(with_header("a,\"b,1,1\n" + rest), "--skip-bad"),
               says("line 2: the quote that opens column 2"));
}

TEST_CASE_METHOD(Folder, "Equal times run backwards where only dropped rows, or other pages, show newest first") {
    CHECK(origins_of(with_header("m,z,2,5\na,m,2,5\nx,y,1,5\n"), "--where 'source!=x'") == "z,a,vertex,5,1\n");
    CHECK(origins_of(with_header("x,y,1,5\na,m,2,5\nm,z,2,5\n"), "--where 'source!=x'") == "z,a,vertex,5,1\n");
    write("f", with_header("x,y,3,1\nm,z,2,5\n"));
    write("g", with_header("a,m,2,5\nx,y,1,1\n"));
    CHECK(records("origins f g --vertex z") == "z,a,vertex,5,1\n");
}

TEST_CASE("What is read by the rules but is probably not meant gets a warning") {
    CHECK_THAT(notes_on("from,to,time,value,memo\na,b,1,5,\"\nb,c,2,3,x\nc,d,3,4,\"\n"),
               says("one row of lines 2 to 4"));
    CHECK_THAT(notes_on(with_header("a,b,15012024,5\nb,c,01022024,5\n")), says("dates with the year last"));
    CHECK_THAT(notes_on(with_header("a,b,1700000001,5\nb,c,1700000000000,5\n")), says("milliseconds"));
    CHECK_THAT(notes_on(with_header("a,b,1,5\n"), "--where 'source!=A'"), says("drops no row"));
    CHECK(notes_on(with_header("a,b,20240115,5\nb,c,20240201,5\n")).empty());
}

TEST_CASE("A damaged row does not pass for a header, a comment or a row with a spare delimiter") {
    CHECK_THAT(error_in("a,b,pending,N/A\nb,c,2,3\nc,d,3,4\n", "--time 3 --quantity 4"), says("line 1, column 3"));
    CHECK_THAT(error_in(with_header("a,b,1,5\n# 12 Main St, Apt 4,c,2,3\nb,c,3,1\n")), says("line 3"));
    CHECK_THAT(error_in("from,to,time,amount,memo\na,b,1,1,500,\nb,c,2,300,\nc,d,3,2,250,\n"), says("the table has"));
}
