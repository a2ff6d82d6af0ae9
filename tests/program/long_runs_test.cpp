#include "support/program.hpp"
#include "support/streams.hpp"

#include <span>

using namespace test;

namespace {

std::string csv_of(std::span<const Payment<>> stream) {
    std::string rows;
    for (const auto& [source, destination, time, quantity] : stream) {
        rows.append("v").append(std::to_string(source)).append(",v").append(std::to_string(destination));
        rows.append(",").append(std::to_string(time / 3)).append(",").append(std::to_string(quantity)).append("\n");
    }
    return with_header(rows);
}

/// A stream whole, and in two parts that meet among equal times.
struct TwoDays : Folder {
    TwoDays() {
        const Stream stream = random_stream(many_vertices, 3);
        std::size_t cut = stream.size() / 2;
        while (stream[cut].time != stream[cut - 1].time) ++cut;
        write("all.csv", csv_of(stream));
        write("first.csv", csv_of(std::span(stream).first(cut)));
        write("second.csv", csv_of(std::span(stream).subspan(cut)));
        write("ranks.csv", "v3,2\nv160,-1\nv199,5\n");
    }

    void save(const std::string& arguments) const { REQUIRE(run(arguments + " --save s").status == 0); }
};

/// Waits up to half a minute for a shell condition.
std::string until(const std::string& condition) {
    return "for i in $(seq 600); do " + condition + " && break; sleep 0.05; done; ";
}

} // namespace

TEST_CASE_METHOD(TwoDays, "A resumed run gives the answer of an unbroken one, from a new file or a grown one") {
    const std::string question =
        GENERATE(as<std::string>(), "origins", "origins --policy mrb --terminal v7 --terminal v199",
                 "origins --priority ranks.csv --mark source=v9", "origins --budget 4", "origins --window 1 --quiet",
                 "paths --policy lifo --born-since 20", "balances", "flows --origin v170",
                 "origins --received --vertex v1 --select v2 --policy fifo");
    CAPTURE(question);
    const std::string unbroken = records(question + " all.csv");
    for (const std::string next : {"second.csv", "all.csv", "first.csv second.csv", "all.csv --sorted"}) {
        save(question + " first.csv");
        CHECK(records(question + " --resume s --save s " + next) == unbroken);
        CHECK(records(question + " --resume s " + next) == unbroken);
    }
    CHECK(records(question + " --resume s") == unbroken);
    CHECK(records(question + " all.csv --sorted") == unbroken);
}

TEST_CASE_METHOD(TwoDays, "A state keeps its rules, and answers other questions with no file") {
    save("origins first.csv --policy lifo --terminal v5 --vertex v1");
    save("balances second.csv --resume s");
    for (const std::string question : {"origins", "destinations --origin v160", "balances"})
        CHECK(records(question + " --resume s") == records(question + " all.csv --policy lifo --terminal v5"));
    CHECK_THAT(error(1, "origins --resume s --policy fifo"), says("--policy differs, and was lifo"));
    CHECK_THAT(error(1, "origins --resume s --terminal v6"), says("--terminal differs"));
    CHECK_THAT(error(1, "origins second.csv --resume s --time none"), says("--time differs"));
    CHECK_THAT(error(1, "paths --resume s"), says("lacks what the verb paths or --by hops needs"));
    CHECK_THAT(error(1, "origins --resume s --at 3"), says("earlier than the saved state"));
}

TEST_CASE_METHOD(TwoDays, "Alerts and a timeline go on where they stopped") {
    for (const std::string question : {"alerts --threshold 30", "timeline --vertex v2"}) {
        const std::string before = records(question + " first.csv --save s");
        CHECK(before + records(question + " all.csv --resume s") == records(question + " all.csv"));
    }
}

TEST_CASE_METHOD(TwoDays, "Rows that are earlier than the state are refused, and the state stays") {
    save("origins second.csv");
    const std::string state = read("s");
    CHECK_THAT(error(1, "origins all.csv --resume s --save s"), says("earlier than the saved state"));
    CHECK(read("s") == state);
}

TEST_CASE_METHOD(Folder, "A new file may repeat a row, have more decimals, larger amounts and new assets") {
    write("1.csv", "source,destination,time,quantity,token\nq,b,1,1,X\na,b,2,3,X\n");
    write("2.csv",
          "source,destination,time,quantity,token\na,b,2,3,X\nb,c,3,1.000000000000000001,X\nd,c,3,1e60,X\na,b,1,1,Y\n");
    for (const std::string policy : {"fifo", "lrb", "history"}) {
        const std::string rules = " --asset token --policy " + policy;
        REQUIRE(run("origins 1.csv --save s" + rules).status == 0);
        CHECK(records("origins 2.csv --resume s") == records("origins 1.csv 2.csv" + rules));
    }
    CHECK_THAT(run("origins 2.csv --resume s").err, says("all its rows count as new"));
}

TEST_CASE_METHOD(Folder, "A resumed run reads the columns and rows that the first was told to") {
    write("1.csv", "source,destination,time,value,usd\na,b,1,1,1000\nx,b,1,1,7\n");
    write("2.csv", "source,destination,time,value,usd\nb,c,2,1,900\nx,b,2,1,7\n");
    REQUIRE(run("balances 1.csv --quantity usd --where source!=x --save s").status == 0);
    CHECK(records("balances 2.csv --resume s --vertex b") == "b,100,1000,900,0\n");
}

TEST_CASE_METHOD(Folder, "Rows that may count twice are not passed over in silence") {
    write("in.csv", with_header("a,b,1,5\nc,b,1,7\na,b,1,12"));
    CHECK_THAT(run("balances in.csv --save s").err, says("no line end"));
    write("in.csv", with_header("a,b,1,5\nc,b,1,7\na,b,1,1234\n"));
    CHECK_THAT(error(1, "balances in.csv --resume s"), says("may have been half written"));
    write("next.csv", with_header("c,b,1,7\nb,e,3,1\n"));
    CHECK_THAT(run("balances next.csv --resume s").err, says("all its rows count as new"));
    CHECK_THAT(error(1, "balances in.csv --save next.csv"), says("no saved state"));
}

TEST_CASE_METHOD(Folder, "A stream that ends in a bad row saves those before it") {
    write("in.csv", with_header("a,b,1,5\nb,c,2,3\nb,c,1,1\n"));
    CHECK_THAT(error(1, "balances in.csv --sorted --save s"), says("line 4") && says("The state so far is saved"));
    CHECK(records("balances --resume s --vertex c") == "c,3,3,0,0\n");
    CHECK_THAT(run("balances --resume s").err, says("saved before the end of its input"));
}

TEST_CASE_METHOD(Folder, "Rows that have only their order go on from the state's") {
    write("1.csv", "source,destination,quantity\na,b,1\nb,c,2\n");
    write("2.csv", "source,destination,quantity\nc,d,1\n");
    REQUIRE(run("paths 1.csv --time none --save s").status == 0);
    for (int twice = 0; twice < 2; ++twice)
        CHECK(records("paths 2.csv --resume s --save s --vertex d") == "d,a,vertex,1,a > b > c > d,1 2 3\n");
}

TEST_CASE_METHOD(Folder, "The state of format version 1 goes on with a file that has grown") {
    std::filesystem::copy(source_folder() / "tests/checkpoints/1/program.tinprov", path() / "s");
    write("whole", records("origins payments.csv --policy all --terminal shop --mark source=victim-b"));
    CHECK(records("origins payments.csv --resume s") == shell("cut -d, -f-9 whole").out); // A state has no bounds.
}

TEST_CASE_METHOD(Folder, "The state of format version 2 keeps its tagged settings") {
    std::filesystem::copy(source_folder() / "tests/checkpoints/2/program.tinprov", path() / "s");
    CHECK(records("destinations payments.csv --resume s") ==
          records("destinations payments.csv --policy libr --mark source=victim-b --mark-name theft"));
}

TEST_CASE_METHOD(TwoDays, "A state that is cut, damaged, newer or none is refused") {
    save("origins all.csv");
    const std::string state = read("s");
    for (std::size_t at = 0; at < state.size(); at += state.size() / 20) {
        write("bad", state.substr(0, at));
        CHECK_THAT(error(1, "origins --resume bad"), says("cannot resume from bad: the checkpoint is cut short"));
        write("bad", std::string(state).replace(at, 1, 1, static_cast<char>(~state[at])));
        CHECK_THAT(error(1, "origins --resume bad"), says("cannot resume from bad"));
    }
    write("bad", std::string(state).replace(8, 1, "\7"));
    CHECK_THAT(error(1, "origins --resume bad"), says("format version 7"));
    CHECK_THAT(error(1, "origins --resume all.csv"), says("not a tinprov checkpoint"));
    CHECK_THAT(error(2, "origins all.csv --save all.csv"), says("would replace an input"));
}

TEST_CASE_METHOD(TwoDays, "A save that finds no room is an error, and leaves the last state") {
    save("origins first.csv");
    const std::string state = read("s");
    const Outcome outcome = shell("ulimit -f 2; tinprov origins all.csv --resume s --save s");
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, says("cannot write s: File too large"));
    CHECK(read("s") == state);
}

TEST_CASE_METHOD(Folder, "After a signal or a kill in the middle of saves, the run goes on to the same answer") {
    write("in.csv", csv_of(random_stream({300, 3000, 5, 60'000}, 1)));
    const std::string signal = GENERATE(as<std::string>(), "TERM", "INT", "KILL");
    const std::string every = signal == "KILL" ? "0.001" : "1h";
    // The pipe stays open, so the signal comes before the end.
    const Outcome outcome =
        shell("mkfifo pipe; tinprov origins pipe --sorted --save s --save-every " + every +
              " & exec 3>pipe; head -n 40000 in.csv >&3; " +
              (signal == "KILL" ? until("[ -f s ]") + "tail -n +40001 in.csv | head -n 9000 >&3; " : "") + "kill -" +
              signal + " $!; wait $!");
    CHECK(outcome.status > 128);
    const Outcome resumed = run("origins in.csv --resume s --format csv");
    CHECK_THAT(resumed.err, says("the saved state already had"));
    CHECK((resumed.out == run("origins in.csv --format csv").out));
}

TEST_CASE_METHOD(Folder, "An alert comes out while its pipe is still open") {
    const Outcome outcome =
        shell("mkfifo pipe; tinprov alerts pipe --sorted --threshold 5 --format csv >live & exec 3>pipe; "
              "printf 'source,destination,time,quantity\\na,m,1,9\\nm,z,2,9\\n' >&3; " +
              until("grep -q ^2,z live") + "cat live; printf 'z,y,3,8.5\\nz,y,2,1\\n' >&3; wait $!");
    CHECK(outcome.out == "time,vertex,balance,origins,top\n2,z,9,1,a (9)\n");
    CHECK_THAT(read("live"), says("3,y,8.5,1,a (8.5)"));
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, says("pipe, line 5: 2 is earlier than 3"));
}

TEST_CASE_METHOD(Folder, "A long sorted file needs no room for its rows, and may change its unit on the way") {
    std::string rows;
    for (int i = 0; i < 250'000; ++i)
        rows.append(i % 3 == 0 ? "a,b," : "b,c,").append(std::to_string(i)).append(i % 3 == 0 ? ",5\n" : ",2\n");
    write("in.csv", with_header(rows + "c,d,250000,0.001\nb,d,250000,1e30\n"));
    for (const std::string question : {"origins in.csv", "timeline in.csv --vertex b --every 50000"})
        CHECK(records(question + " --sorted --max-memory 5M") == records(question));
    CHECK_THAT(error(1, "origins in.csv --max-memory 5M"), says("rows and names would need more") && says("--sorted"));
}

TEST_CASE_METHOD(Folder, "A run that would pass its memory saves what it has") {
    write("in.csv", csv_of(random_stream({1500, 1500, 50, 20'000}, 1)));
    CHECK_THAT(error(1, "balances in.csv --policy dense --max-memory 9M --save s"), says("The state so far is saved"));
    CHECK(records("balances in.csv --resume s") == records("balances in.csv"));
}

TEST_CASE_METHOD(TwoDays, "The shards' records together are the whole answer, each once") {
    const std::string question = GENERATE(as<std::string>(), "origins --born-since 50", "paths --policy lrb",
                                          "balances", "destinations --origin v160 --origin v161 --origin v3",
                                          "timeline --vertex v1", "origins --received --vertex v1");
    const std::string command = "tinprov " + question + " all.csv --format jsonl";
    const std::string whole = shell(command + " | sort").out;
    CHECK(!whole.empty());
    CHECK(shell("for i in 1 2 3; do " + command + " --shard $i/3; done | sort").out == whole);
    CHECK_THAT(error(2, "origins all.csv --shard 4/3"), says("1/N to N/N"));
    CHECK_THAT(error(2, "origins all.csv --shard 1/3 --budget 5"), says("--shard divides the origins"));
}

#ifdef TINPROV_HAS_MPI
namespace {

std::string on_ranks(int ranks) {
    return "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 mpirun -n " +
           std::to_string(ranks) + ' ';
}

} // namespace

TEST_CASE_METHOD(TwoDays, "Two ranks or four give the answer of one process") {
    const int ranks = GENERATE(2, 4);
    for (const std::string question :
         {"origins --top 2 --born-since 50", "paths --top 3", "origins --policy sparse --vertex v1 --top 3",
          "flows --origin v160 --origin v161", "timeline --vertex v1", "alerts --threshold 30"}) {
        CAPTURE(question);
        const Outcome outcome = shell(on_ranks(ranks) + "tinprov " + question + " all.csv");
        const Outcome alone = run(question + " all.csv");
        CHECK(outcome.status == 0);
        CHECK(outcome.out == alone.out);
        CHECK(outcome.err == alone.err);
    }
    REQUIRE(shell(on_ranks(ranks) + "tinprov origins first.csv --save s").status == 0);
    CHECK(shell(on_ranks(ranks) + "tinprov origins second.csv --resume s").out == run("origins all.csv").out);
}

TEST_CASE_METHOD(TwoDays, "Ranks whose states differ answer only once the input has brought them level") {
    const std::string both = on_ranks(2) + "tinprov origins ";
    REQUIRE(shell(both + "first.csv --save s && cp s.2-of-2 old && " + both + "all.csv --resume s --save s").status ==
            0);
    write("s.2-of-2", read("old"));
    CHECK_THAT(shell(both + "--resume s").err, says("stopped at different rows"));
    CHECK(shell(both + "all.csv --resume s").out == run("origins all.csv").out);
    CHECK_THAT(error(1, "origins --resume s"), says("resume it under mpirun -n 2"));
}

TEST_CASE_METHOD(TwoDays, "Ranks with different commands or files are refused, unless each works alone") {
    const auto on_both = [this](const std::string& script) {
        write("rank.sh", "rank=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; " + script);
        return shell(on_ranks(2) + "sh rank.sh");
    };
    write("0/in.csv", with_header("a,b,1,5\n"));
    write("1/in.csv", with_header("c,d,1,5\n"));
    write("0/list", "v1");
    write("1/list", "v2");
    CHECK_THAT(on_both("tinprov origins $rank/in.csv").err, says("different commands") && says("--shard 1/1"));
    CHECK_THAT(on_both("cd $rank; tinprov origins in.csv").err, says("different rows"));
    CHECK_THAT(on_both("cd $rank; tinprov origins ../all.csv --terminal @list").err, says("different lists"));
    CHECK_THAT(on_both("cd $rank; tinprov origins ../all.csv --overdraft @list").err, says("different lists"));
    REQUIRE(on_both("cd $rank; for i in 1 2; do tinprov origins in.csv --shard 1/1 -o $i.csv; done").status == 0);
    CHECK(read("1/2.csv").ends_with("\nd,c,vertex,5,1\n"));
    if (shell("mpirun --version | grep 'Open MPI'").status == 0)
        CHECK_THAT(on_both("tinprov origins all.csv; tinprov origins all.csv").err, says("MPI can start only once"));
}

TEST_CASE_METHOD(TwoDays, "A rank that fails ends the job with an error and no answer") {
    const Outcome outcome =
        shell(on_ranks(1) + "tinprov origins all.csv : -n 1 tinprov origins all.csv --max-memory 60K");
    CHECK(outcome.status == 1);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, says("--max-memory"));
}
#else
TEST_CASE_METHOD(Folder, "Without MPI, a rank of several names the package to install") {
    const Outcome outcome = shell("OMPI_COMM_WORLD_SIZE=2 tinprov origins payments.csv");
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, says("libopenmpi-dev"));
}
#endif
