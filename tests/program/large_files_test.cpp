// Files long enough for their lines to be split on several threads, and read in bulk.
#include "input/formats/split_ahead.hpp"
#include "support/program.hpp"
#include "support/streams.hpp"

#include <fmt/format.h>

#include <map>

using namespace test;

namespace {

constexpr std::size_t long_rows = 90'000;

/// Row i, from 1, pays i from one of seven payers to the shop at time i. `others` replace some of them.
std::string long_table(const std::map<std::size_t, std::string>& others = {}, std::string_view line_end = "\n") {
    std::string text = fmt::format("source,destination,time,quantity,remark{}", line_end);
    for (std::size_t i = 1; i <= long_rows; ++i) {
        text += others.contains(i) ? others.at(i) : fmt::format("payer{0},shop,{1},{1},{1:.>50}", i % 7, i);
        text += line_end;
    }
    return text;
}

class LargeFolder : public Folder {
public:
    /// What the shop holds, which is the same on any number of threads.
    [[nodiscard]] std::string shop(const std::string& options = "") const {
        const std::string question = "balances in.csv --vertex shop " + options + " --threads ";
        const std::string alone = records(question + "1");
        CHECK(records(question + "4") == alone);
        return alone.substr(5, alone.find_first_of(",\n", 5) - 5);
    }
};

} // namespace

TEST_CASE_METHOD(LargeFolder, "Every row of a large file is read once") {
    write("in.csv", long_table({}, GENERATE("\n", "\r\n")));
    CHECK(shop() == "4050045000");
    CHECK(shop("--sorted") == "4050045000");
    CHECK(shop("--time none --at 80000") == "3200040000");
    CHECK(shop("--quantity none") == "90000");
    REQUIRE(run("index in.csv --show remark -o in.index").status == 0);
    for (const std::string file : {"in.csv", "in.index"})
        CHECK_THAT(records("trace " + file + " --origin payer3 --start 89995 --show remark"),
                   says("in.csv,89996,89995,") && says("...89995"));
}

TEST_CASE_METHOD(LargeFolder, "A file that is read ahead has the right checksum") {
    if (!makes_reports) return;
    write("in.csv", long_table());
    REQUIRE(run("report in.csv --origin payer3 --at 10 --threads 2 -o page.html").status == 0);
    CHECK_THAT(read("page.html"), says(shell("sha256sum in.csv").out.substr(0, 64)));
}

TEST_CASE_METHOD(LargeFolder, "Lines inside quotes are no rows, wherever a block starts") {
    std::string quoted = "payer0,shop,40000,40000,\"";
    for (int i = 0; i < 10'000; ++i) quoted += "\nthief,shop,40000,1,x";
    write("in.csv", long_table({{40'000, quoted + "\""}}));
    CHECK(shop() == "4050045000");
    write("in.csv", long_table({{40'000, quoted + "\""}, {70'000, "a,shop,70000,lots,x"}}));
    CHECK_THAT(error(1, "balances in.csv --threads 4"), says("line 80001, ") && says("\"lots\""));
}

TEST_CASE_METHOD(LargeFolder, "A row that is unlike the many before it is read as in a small file") {
    const auto with = [&](const std::string& row) { write("in.csv", long_table({{45'000, row}})); };
    for (const std::string nothing :
         {"", "# a comment", "source,destination,time,quantity,remark", "a,shop,45000,0,"}) {
        with(nothing);
        CHECK(shop() == "4050000000");
    }
    with("a,shop,45000,0.125,");
    CHECK(shop() == "4050000000.125");
    with(R"("a""b", shop ,45000,1e30,)");
    CHECK(shop() == "1000000000000000000004050000000");
    with("a,shop,3,7,");
    CHECK(shop("--at 3") == "13");
    CHECK_THAT(run("balances in.csv --sorted").err, says("line 45001: 3 is earlier than 44999"));

    for (const std::string bad :
         {"a,shop,45000,-1,", ",shop,45000,1,", "a,shop,soon,1,", "a,shop,2020-01-01,1,", "a,shop", "a,shop,45000,,"}) {
        with(bad);
        CHECK_THAT(error(1, "balances in.csv --threads 4"), says("line 45001"));
        CHECK(shop("--skip-bad") == "4050000000");
    }
}

TEST_CASE("Short lines are split only a little way ahead, since their records are far larger") {
    std::string text;
    for (int i = 0; i < 250'000; ++i) text += "1,2,3,4\n";
    const std::size_t helpers = GENERATE(0U, 4U);
    cli::SplitAhead ahead(',', "#", helpers);
    ahead.start(text, [](std::span<const std::string_view> /*fields*/, cli::Scan& /*scan*/) {});
    CHECK(ahead.from(std::string_view(text).substr(800)).front().fields.size() == 4);
    CHECK(!ahead.covers(std::string_view(text).substr(helpers == 0 ? 10'000 : 400'000)));
}

TEST_CASE_METHOD(Folder, "Among many vertices, a backtrace answers as the tracker") {
    const std::string_view digits = GENERATE("", "000000000000000000");
    std::string rows;
    for (const auto& [source, destination, time, quantity] : random_stream({25'000, 5000, 5, 100'000}, 1))
        rows += fmt::format("v{},v{},{},{}{}\n", source, destination, time + 10, quantity, digits);
    write("in.csv", with_header(rows));
    for (const std::string options : {"", " --at 40000", " --terminal v2 --terminal v25001"}) {
        const std::string question = "origins in.csv --vertex v1 --vertex v2 --vertex v3 --vertex v4" + options;
        const Outcome traced = run(question);
        const Outcome tracked = run(question + " --save state");
        CHECK(!traced.out.empty());
        CHECK(traced.out == tracked.out);
        CHECK_THAT(run(question + " --stats").err, says("answered by:      positions"));
        std::filesystem::remove(path() / "state");
    }
    CHECK(records("origins in.csv --vertex v1 --origin v29999").empty());
}

TEST_CASE_METHOD(Folder, "inspect scales up the lots of the first of many rows") {
    const auto fifo_memory = [&](int rows) {
        const Outcome outcome = shell(fmt::format(
            R"(awk 'BEGIN {{ print "from,to"; for (i = 0; i < {}; i++) print "v" i % 1000 ",w" i % 1001 }}' | )"
            "tinprov inspect - --time none --quantity none --format json",
            rows));
        constexpr std::string_view start = R"("policy":"fifo","bytes":)";
        REQUIRE_THAT(outcome.out, says(std::string(start)));
        const std::string rest = outcome.out.substr(outcome.out.find(start) + start.size());
        CHECK_THAT(rest.substr(0, rest.find('}')), says(rows > 2'000'000 ? "estimated" : "measured"));
        return std::stod(rest);
    };
    const double growth = fifo_memory(3'000'000) / fifo_memory(1'000'000);
    CHECK((2.9 < growth && growth < 3.1));
}
