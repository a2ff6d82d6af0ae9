#include "support/program.hpp"
#include "support/streams.hpp"

#include <fmt/format.h>

#include <initializer_list>

using namespace test;

namespace {

class IndexFolder : public Folder {
public:
    IndexFolder() { std::filesystem::copy(source_folder() / "examples/books", path()); }

    /// Returns its bytes.
    [[nodiscard]] std::string make_index(const std::string& input) const {
        const Outcome outcome = run("index " + input + " -o in.index");
        INFO(outcome.err);
        REQUIRE(outcome.status == 0);
        return read("in.index");
    }

    void check_same_answers(const std::string& input, std::initializer_list<std::string> questions,
                            const std::string& index_options = "") const {
        REQUIRE(!make_index(input + " " + index_options).empty());
        for (const std::string& question : questions) {
            INFO(input << ": " << question);
            const std::string expected = records(fmt::format("{} {}", question, input));
            CHECK(!expected.empty());
            CHECK(records(question + " in.index") == expected);
        }
    }
};

/// Each amount is followed by `digits`.
std::string tagged_rows(const Stream& stream, std::string_view digits = "") {
    std::string rows = "source,destination,time,quantity,token,tag\n";
    for (std::size_t i = 0; const auto& [source, destination, time, quantity] : stream) {
        rows +=
            fmt::format("v{},v{},{},{}{},t{},g{}\n", source, destination, time + 10, quantity, digits, i % 3, i % 50);
        ++i;
    }
    return rows;
}

} // namespace

TEST_CASE_METHOD(IndexFolder, "Every verb answers from an index as from its file") {
    check_same_answers("payments.csv",
                       {"origins", "origins --vertex offshore", "origins --vertex mule-1 --at 2024-03-03T10:00:00",
                        "origins --policy all --vertex shop", "destinations --origin victim-a --terminal mule-1",
                        "balances", "paths --vertex offshore", "flows --origin victim-b",
                        "trace --origin victim-a --show time", "bounds --origin victim-a", "reach --origin victim-b",
                        "rank", "alerts --threshold 3000", "timeline --vertex saver", "origins --sorted",
                        "origins --decimals 2", "destinations --mark quantity=3500.00",
                        "origins --where source!=victim-b", "origins --where 'time<2024-03-04'"},
                       "--show time");
    if (makes_reports) {
        CHECK(run("report in.index --vertex offshore -o page.html").status == 0);
        CHECK_THAT(read("page.html"), says(shell("sha256sum payments.csv").out.substr(0, 64)));
    }
}

TEST_CASE_METHOD(IndexFolder, "Positions answer as a tracker does, at any time, in any order and at any width") {
    Stream stream = random_stream(many_vertices, Catch::rngSeed());
    const bool is_shuffled = GENERATE(false, true);
    if (is_shuffled) std::ranges::rotate(stream, stream.begin() + 700);
    const std::string_view digits = GENERATE("", ".25", "000000000000000000");
    write("in.csv", tagged_rows(stream, digits));
    for (const std::string assets : {"none", "token"}) {
        check_same_answers("in.csv --asset " + assets,
                           {"origins --vertex v1 --vertex v2 --vertex v3", "origins --vertex v7 --vertex v8 --at 400",
                            "destinations --origin v150 --origin v3 --terminal v4 --terminal v5 --at 500",
                            "origins --policy lifo --vertex v1 --vertex v2", "destinations --mark tag=g7",
                            "trace --origin v150 --origin v151 --show tag", "balances --where tag!=g3"},
                           "--show tag");
        CHECK_THAT(run("origins in.index --vertex v1 --stats").err, says("answered by:      positions"));
    }
}

TEST_CASE_METHOD(IndexFolder,
                 "An index cites and marks plain files, and those that come before or after one with fees") {
    write("a.csv", with_header("x,y,1,10\n\n\nx,z,2,0\ny,z,3,4\n"));
    write("b.csv", with_header("\nz,w,4,3\n"));
    write("fees.csv", "source,destination,time,quantity,fee\ny,w,5,2,1\ny,z,6,1,0\n");
    write("case.toml",
          "[[input]]\nfile = 'a.csv'\n[[input]]\nfile = 'fees.csv'\nfee = 'fee'\n[[input]]\nfile = 'b.csv'\n");
    for (const std::string input : {"a.csv b.csv", "--case case.toml"})
        check_same_answers(input, {"trace --origin x", "destinations --mark quantity=3", "balances --where source!=z"});
}

TEST_CASE_METHOD(IndexFolder, "An index keeps transactions, statements and swaps") {
    check_same_answers("journal.csv", {"origins", "trace --origin sales"});
    check_same_answers("trust.csv office.csv private.csv --match-within 3d",
                       {"destinations --origin 'Client A'", "trace --origin 'Client A'", "balances"});
    check_same_answers("swaps.csv --swaps tx", {"destinations --origin victim", "trace --origin victim"});
    CHECK_THAT(error(1, "origins in.index --where from=thief"), says("give --where when you make it"));
}

TEST_CASE_METHOD(IndexFolder, "An index keeps labels, and takes openings and a saved state") {
    write("labels.csv", "vertex,label\nmule-1,mules\nmule-2,mules\n");
    write("opening.csv", "vertex,quantity\nnobody,5\ncollector,1000.125\n");
    check_same_answers("payments.csv --labels labels.csv",
                       {"origins --vertex label=mules", "balances --by label", "origins --opening opening.csv"});

    write("early.csv", with_header("stranger,victim-b,2024-02-01T00:00:00,100\n"));
    REQUIRE(run("origins early.csv --save state").status == 0);
    REQUIRE(!make_index("payments.csv").empty());
    CHECK(records("origins in.index --resume state") == records("origins early.csv payments.csv"));
}

TEST_CASE_METHOD(IndexFolder, "An index refuses what would need its files to be read again") {
    write("in.csv", tagged_rows(random_stream(few_vertices, 1)));
    REQUIRE(!make_index("in.csv --asset none").empty());
    CHECK_THAT(error(1, "origins in.index --asset token"), says("in.index is an index, made with another --asset"));
    CHECK_THAT(error(1, "origins in.index --fee time"), says("made without --fee"));
    for (const std::string question :
         {"destinations --mark tag=g1", "origins --where tag=g1", "trace --origin v4 --show tag"})
        CHECK_THAT(error(1, question + " in.index"), says("make the index again with --show tag"));
    for (const std::string files : {"in.index in.csv", "payments.csv in.index", "- < in.index"})
        CHECK_THAT(error(1, "origins " + files), says("an index"));
}

TEST_CASE_METHOD(IndexFolder, "The places that an index makes for a trace count towards --max-memory") {
    std::string rows = "from,to,time,amount\n";
    for (int i = 0; i < 100'000; ++i) rows += fmt::format("a,b,{},1\n", i);
    write("in.csv", rows);
    REQUIRE(!make_index("in.csv").empty());
    CHECK(records("balances in.index --vertex b --distinct --max-memory 3500K") == "b,100000,100000,0,0\n");
    CHECK_THAT(error(1, "trace in.index --origin a --max-memory 3500K"), says("of --max-memory"));
}

TEST_CASE_METHOD(IndexFolder, "A test on an index reads dates and amounts as its rows were read") {
    write("in.csv", "from,to,time,amount\na,b,10/01/2016,1.200\nc,b,15/01/2016,\"1.000,5\"\n");
    REQUIRE(!make_index("in.csv").empty());
    CHECK(records("origins in.index --where 'time<2016-01-12'") == "b,a,vertex,1200,1\n");
    CHECK(records("origins in.index --where 'amount>1100'") == "b,a,vertex,1200,1\n");
}

TEST_CASE_METHOD(IndexFolder, "A note says where a filter turns the rows of an index round") {
    write("in.csv", with_header("b,c,2,5\na,b,2,5\nz,y,1,1\nq,r,3,1\n"));
    REQUIRE(!make_index("in.csv").empty());
    CHECK_THAT(run("origins in.index --where source!=q").err, says("that --where keeps run newest first"));
}

TEST_CASE_METHOD(IndexFolder, "An index repeats its reading's warnings, and tells when its inputs have changed") {
    write("in.csv", with_header("a,b,1,5\na,c,2,many\n"));
    REQUIRE(!make_index("in.csv --skip-bad").empty());
    CHECK_THAT(run("origins in.index").err, says("warning: skipped 1 row") && !says("changed"));

    REQUIRE(shell("mkdir moved && mv in.csv in.index moved").status == 0);
    CHECK_THAT(run("origins moved/in.index").err, !says("changed") && !says("no longer"));
    write("moved/in.csv", with_header("a,b,1,7\n"));
    CHECK_THAT(run("origins moved/in.index").err, says("warning: moved/in.csv has changed since"));
    std::filesystem::remove(path() / "moved/in.csv");
    CHECK_THAT(run("origins moved/in.index").err, says("moved/in.csv is no longer there"));
    CHECK(records("origins moved/in.index") == "b,a,vertex,5,1\n");
}

TEST_CASE_METHOD(IndexFolder, "A build that fails leaves the old index, and none replaces its input") {
    const std::string before = make_index("payments.csv");
    write("bad.csv", with_header("a,b,1,5\na,c,2,many\n"));
    CHECK(run("index bad.csv -o in.index").status == 1);
    CHECK(read("in.index") == before);
    write("rows", with_header("a,b,1,5\n"));
    CHECK(run("index rows -o rows").status != 0);
    CHECK(read("rows") == with_header("a,b,1,5\n"));
    CHECK_THAT(run("index rows -o rows.csv").err, says("end the name in .index"));
}

TEST_CASE_METHOD(IndexFolder, "A damaged index is refused, unless the answer needs none of the damage") {
    write("in.csv", tagged_rows(random_stream(many_vertices, 1)));
    const std::string whole = make_index("in.csv --asset none");
    for (const std::string question : {"origins --vertex v1", "trace --origin v150", "balances"}) {
        const std::string expected = run(question + " in.index").out;
        const auto is_refused = [&](const std::string& bytes) {
            write("bad.index", bytes);
            const Outcome outcome = run(question + " bad.index");
            CHECK(outcome.out == (outcome.status == 0 ? expected : ""));
            if (outcome.status != 0) CHECK_THAT(outcome.err, says("bad.index is an index") && says("damaged"));
            return outcome.status == 1;
        };
        int refusals = 0;
        for (std::size_t place = 20; place < whole.size(); place += 4093) {
            INFO(question << ", byte " << place);
            std::string bytes = whole;
            bytes[place] = static_cast<char>(bytes[place] ^ 4);
            refusals += is_refused(bytes) ? 1 : 0;
        }
        CHECK(refusals > 3);
        for (const std::size_t size : {std::size_t{16}, std::size_t{19}, std::size_t{5000}, whole.size() - 1})
            CHECK(is_refused(whole.substr(0, size)));
        CHECK(is_refused(whole + '\n'));
    }
    write("foreign.index", std::string(whole).replace(1, 1, "x"));
    CHECK_THAT(error(1, "origins foreign.index"), says("foreign.index is not text"));
    write("new.index", std::string(whole).replace(16, 1, "\x02"));
    CHECK_THAT(error(1, "origins new.index"), says("from a newer release"));
}

TEST_CASE_METHOD(IndexFolder, "Indexes of format 1 still answer") {
    std::filesystem::copy(source_folder() / "tests/index_files/1", path());
    CHECK(records("origins payments.index --vertex offshore --top 1") ==
          "offshore,victim-a,vertex,4390,0.566451612903226\n");
    for (const std::string question : {"origins --vertex shop --at 2024-03-04", "trace --origin victim-a --show time",
                                       "destinations --mark quantity=3500.00"})
        CHECK(records(question + " payments.index") == records(question + " payments.csv"));
    CHECK(records("trace statements.index --origin 'Client A'") ==
          records("trace trust.csv office.csv private.csv --match-within 3d --origin 'Client A'"));
    CHECK(records("origins assets.index --vertex thief") == records("origins swaps.csv --asset token --vertex thief"));
}

TEST_CASE_METHOD(Folder, "Positions take over where half of a large pot goes back and forth") {
    constexpr int lots = 10'000;
    std::string rows;
    for (int i = 0; i < 2 * lots; ++i) rows += fmt::format("s{},a,0,1\n", i);
    for (int i = 1; i <= lots; ++i) rows += fmt::format("a,b,{0},{1}\nb,a,{0},{1}\n", i, lots);
    write("in.csv", with_header(rows + fmt::format("a,c,{},1\n", lots + 1)));
    CHECK(records("origins in.csv --vertex c") == "c,s0,vertex,1,1\n");
    CHECK(records("destinations in.csv --origin s0") == "c,s0,vertex,1,1,false\n");
}
