#include "support/program.hpp"

using namespace test;

namespace {

/// Three origins gather at m, which passes half on to z.
struct Gathering : Folder {
    Gathering() { write("in.csv", with_header("a,m,1,2\nb,m,2,6\nc,m,3,2\nm,z,4,5\n")); }
    [[nodiscard]] std::string at_z(const std::string& options) const {
        return records("origins in.csv --vertex z " + options);
    }
};

} // namespace

TEST_CASE_METHOD(Gathering, "A selection means proportional unless a policy is given") {
    CHECK(at_z("--select a") == "z,,other,4,0.8\nz,a,vertex,1,0.2\n");
    CHECK(at_z("--select a --policy fifo") == "z,,other,3,0.6\nz,a,vertex,2,0.4\n");
    CHECK(at_z("--select-top 2") == "z,b,vertex,3,0.6\nz,a,vertex,1,0.2\nz,,other,1,0.2\n");
    write("list", "b\r\n\r\n a");
    CHECK(at_z("--select @list") == at_z("--select-top 2"));
    CHECK_THAT(run("origins in.csv --select nobody").err, says("warning: --select: \"nobody\" is nowhere in in.csv"));
}

TEST_CASE_METHOD(Gathering, "Groups come from a table with or without a header, or from a column of a wider one") {
    write("plain.csv", "a,north\nc,north\na,north\n");
    write("headed.csv", "vertex,group\na,north\nb,\nc,north\n");
    write("wide.csv", "id,size,region\na,1,north\nc,2,north\n");
    for (const std::string groups :
         {"plain.csv", "headed.csv", "wide.csv --group-column Region", "wide.csv --group-column 3"})
        CHECK(at_z("--groups " + groups) == "z,,other,3,0.6\nz,north,group,2,0.4\n");
    CHECK(records("balances in.csv --vertex a --vertex b --groups plain.csv") == "a,0,0,2,2,north\nb,0,0,6,6,\n");
    CHECK_THAT(error(1, "origins in.csv --groups wide.csv"), says("choose the group with --group-column"));
}

TEST_CASE_METHOD(Gathering, "A table's first line is dropped only if it names no vertex, and then with a note") {
    write("groups.csv", "a,Group\n");
    CHECK_THAT(at_z("--groups groups.csv"), says("z,Group,group,1,"));
    write("groups.csv", "A,north\n");
    CHECK_THAT(run("origins in.csv --groups groups.csv").err,
               says(R"(line 1 of groups.csv as a header, as "A" is no vertex)"));
}

TEST_CASE_METHOD(Gathering, "A vertex in two groups is an error that gives both lines") {
    write("twice.csv", "a,north\nb,north\na,south\n");
    CHECK_THAT(error(1, "origins in.csv --groups twice.csv"),
               says(R"(twice.csv, line 3, column 2: "south" is given to vertex "a", which has "north" on line 1)"));
}

#ifdef TINPROV_HAS_METIS
TEST_CASE_METHOD(Folder, "Clusters part two communities that one payment joins") {
    std::string rows;
    for (const char side : {'a', 'b'})
        for (char i = '0'; i < '6'; ++i)
            for (char j = '0'; j < i; ++j) rows += {side, i, ',', side, j, ',', '1', ',', '1', '\n'};
    write("in.csv", with_header(rows + "a0,b0,2,5\n"));
    CHECK(records("origins in.csv --vertex b0 --clusters 2") == "b0,cluster 1,group,5,0.5\nb0,cluster 2,group,5,0.5\n");
    CHECK(records("origins in.csv --vertex b0 --clusters 1") == "b0,cluster 1,group,10,1\n");
    CHECK_THAT(error(1, "origins in.csv --clusters 13"), says("more than the 12 vertices"));
}
#else
TEST_CASE_METHOD(Folder, "Without METIS, --clusters names the package to install") {
    CHECK_THAT(error(2, "origins payments.csv --clusters 2"), says("libmetis-dev"));
}
#endif

TEST_CASE_METHOD(Gathering, "A window or a budget shows its unknown part, whatever --top says") {
    CHECK(at_z("--window 2") == "z,,unknown,4,0.8\nz,c,vertex,1,0.2\n");
    CHECK(at_z("--budget 2 --top 1") == "z,b,vertex,3,0.6\nz,,unknown,2,0.4\n");
    CHECK(records("timeline in.csv --vertex z --budget 2 --top 1") == "4,5,b,vertex,3\n4,5,,unknown,2\n");
    write("ranks.csv", "vertex,priority\nc,0.5\nb,-1\n");
    CHECK(at_z("--budget 2 --priority ranks.csv") == "z,,unknown,4,0.8\nz,c,vertex,1,0.2\n");
    CHECK_THAT(run("origins in.csv --budget 2 --stats").err, says("mean shrinks:     0.50\nvertices shrunk:  50.00%"));
}

TEST_CASE_METHOD(Gathering, "Bad settings are errors of usage that say why") {
    const auto [arguments, message] = GENERATE(table<std::string, std::string>({
        {"origins in.csv --window 0", "must be at least 1 interaction"},
        {"origins in.csv --budget 1", "must be at least 2, for one named origin and unknown"},
        {"origins in.csv --budget -5", "must be at least 2"},
        {"origins in.csv --budget 5 --keep 1", "strictly between 0 and 1"},
        {"origins in.csv --keep 0.5", "--keep needs --budget"},
        {"origins in.csv --window 5 --policy fifo", "only with proportional selection"},
        {"origins in.csv --window 5 --budget 5", "--window and --budget do not combine"},
        {"origins in.csv --select a --clusters 2", "--select and --clusters do not combine"},
        {"paths in.csv --policy dense", "none has one path"},
        {"paths in.csv --select a", "which --select otherwise means"},
        {"alerts in.csv --threshold 1 --select a", "hides whether an origin is a neighbour"},
        {"alerts in.csv", "--threshold is required"},
        {"timeline in.csv --vertex a --vertex b", "one vertex"},
        {"timeline in.csv --vertex a --every 0h", "is not a span of time"},
        {"timeline in.csv --vertex a --start 3 --at 2", "--start is later than --at"},
        {"origins in.csv --policy best", "is not one of fifo, lifo"},
        {"origins in.csv --top 1.5", "is not a whole number"},
        {"origins in.csv --at noon", "is not a time"},
        {"origins in.csv --max-memory lots", "is not a size"},
        {"origins in.csv --colour", "not expected"},
        {"origin in.csv", "is not a verb"},
    }));
    CHECK_THAT(error(2, arguments), says(message));
}

TEST_CASE_METHOD(Folder, "A table that cannot fit is refused with options that do") {
    std::string rows;
    for (int i = 0; i < 2000; ++i)
        rows.append("in")
            .append(std::to_string(i))
            .append(",hub,1,2\nhub,out")
            .append(std::to_string(i))
            .append(",1,1\n");
    write("in.csv", with_header(rows));
    for (const std::string policy : {"dense", "sparse"})
        CHECK_THAT(error(1, "origins in.csv --vertex hub --max-memory 8M --policy " + policy),
                   says("more than the 8.0 MiB of --max-memory") && says("--budget 50"));
    CHECK_THAT(error(1, "timeline in.csv --vertex hub --top 1 --max-memory 8M --policy dense"),
               says("--policy sparse"));
    CHECK_THAT(records("origins in.csv --vertex hub --max-memory 8M --budget 50"), says("unknown"));
}

TEST_CASE_METHOD(Gathering, "An answer names its policy where that is neither typed nor FIFO") {
    write("ranks.csv", "a,1\n");
    REQUIRE(run("origins in.csv --policy lifo --save s").status == 0);
    CHECK_THAT(run("origins in.csv --select a").err, says("the policy is proportional, the default with --select"));
    CHECK_THAT(run("alerts in.csv --threshold 1 --window 2").err,
               says("the policy is proportional, which --window needs"));
    CHECK_THAT(run("paths in.csv --priority ranks.csv").err, says("the policy is priority"));
    CHECK_THAT(run("origins --resume s").err, says("the policy is lifo, as in the saved state"));
    for (const char* const plain :
         {"origins in.csv", "origins in.csv --select a --policy proportional", "balances in.csv --select a"})
        CHECK_THAT(run(plain).err, !says("the policy is"));
}

TEST_CASE_METHOD(Folder, "A hub's timeline with --top has the largest origins of its whole timeline") {
    std::string rows;
    for (int i = 0; i < 300; ++i) {
        rows +=
            "v" + std::to_string(i) + ",hub," + std::to_string(i) + ',' + std::to_string(100 + (i * 37 % 1009)) + '\n';
        if (i % 10 == 9) rows += "hub,out," + std::to_string(i) + ",2000\n";
    }
    write("in.csv", with_header(rows));
    for (const std::string policy : {"fifo", "mrb", "sparse"}) {
        const std::string options =
            " in.csv --vertex hub --top 2 --policy " + policy + " --format table --quiet | tail -n 3 | grep vertex | ";
        const std::string largest = shell("tinprov origins" + options + "tail -n 2 | awk '{print $2, $4}'").out;
        CHECK(shell("tinprov timeline" + options + "awk '{print $3, $5}'").out == largest);
        CHECK(std::ranges::count(largest, '\n') == 2);
    }
}
