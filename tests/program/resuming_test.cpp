// A run that is saved and resumed loses nothing, and says what one run would.
#include "support/program.hpp"

using namespace test;

TEST_CASE_METHOD(Folder, "An input is recognised as a whole, and not asset by asset") {
    const std::string header = "source,destination,time,quantity,token\n";
    write("1.csv", header + "x,y,1,7,B\na,b,1,5,A\n");
    write("2.csv", header + "y,z,1,3,B\na,b,1,5,A\n");
    write("3.csv", header + "a,b,1,5,A\n");
    const std::string question =
        GENERATE(as<std::string>(), "paths --asset token ", "paths --asset token --time none ");
    for (const std::string next : {"2.csv", "3.csv"}) {
        REQUIRE(run(question + "1.csv --save s").status == 0);
        CHECK_THAT(run(question + next + " --resume s --save s").err, says("all its rows count as new"));
        const std::string unbroken = records(question + "1.csv " + next);
        for (const std::string& again : {std::string(), next, "1.csv " + next})
            CHECK(records(question + again + " --resume s") == unbroken);
    }
}

TEST_CASE_METHOD(Folder,
                 "One asset's file may grow by itself, but not come again beside other rows of its input's assets") {
    const std::string header = "source,destination,time,quantity,token\n";
    write("a.csv", header + "a,b,1,5,A\na,b,2,5,A\n");
    write("b.csv", header + "x,y,1,7,B\n");
    write("other.csv", header + "y,z,3,1,B\n");
    REQUIRE(run("origins a.csv b.csv --asset token --save s").status == 0);
    write("a.csv", read("a.csv") + "b,c,3,1,A\n");
    CHECK(records("origins a.csv --resume s") == records("origins a.csv b.csv --asset token"));
    CHECK_THAT(error(1, "origins a.csv other.csv --resume s"), says("not that one's rows of other assets"));
}

TEST_CASE_METHOD(Folder, "A resumed run adds its alerts to the file of the earlier ones") {
    const std::string name = GENERATE(as<std::string>(), "al.csv", "al.jsonl");
    const std::string alerts = "alerts in.csv --threshold 5 -o ";
    write("in.csv", with_header("a,m,1,9\nm,z,2,9\n"));
    REQUIRE(run(alerts + name + " --save s").status == 0);
    write("in.csv", read("in.csv") + "z,y,3,9\n");
    for (int twice = 0; twice < 2; ++twice) REQUIRE(run(alerts + name + " --resume s --save s").status == 0);
    REQUIRE(run(alerts + "all-" + name).status == 0);
    CHECK(shell("cmp " + name + " all-" + name).status == 0);

    CHECK_THAT(run("timeline in.csv --vertex z --resume s -o " + name).err, says("has other fields or another format"));
    CHECK(shell("cmp " + name + " all-" + name).status == 0);
    CHECK_THAT(run(alerts + "al.json --resume s").err, says("write .jsonl or .csv"));
}

TEST_CASE_METHOD(Folder, "With --every, runs that go on from one another give each step and each span's alert once") {
    const std::string question =
        GENERATE(as<std::string>(), "timeline --vertex z --every 10", "timeline --vertex z --every 7 --start 0",
                 "alerts --threshold 1 --every 10", "timeline --vertex z --every 10 --sorted");
    std::string rows;
    std::string records_so_far;
    for (const std::string more :
         {"a,m,1,9\nm,z,1,2\n", "m,z,2,1\n", "p,q,10,1\n", "m,z,10,1\np,q,35,1\n", "m,z,52,1\n"}) {
        write("in.csv", with_header(more));
        records_so_far += records(question + " in.csv --save s" + (rows.empty() ? "" : " --resume s"));
        write("all.csv", with_header(rows += more));
        CHECK(records_so_far + records(question + " --resume s") == records(question + " all.csv"));
    }
}

TEST_CASE_METHOD(Folder, "A second run that would save to the same state is refused") {
    REQUIRE(run("balances payments.csv --save s").status == 0);
    // The writer's open returns once the first run reads, and so has its lock.
    const Outcome outcome =
        shell("mkfifo pipe; ln -s s link; tinprov balances pipe --resume s --save s >/dev/null & exec 3>pipe; "
              "tinprov balances payments.csv --save link; echo $?; "
              "tinprov balances --resume s --top 1 --format csv; cat payments.csv >&3; exec 3>&-; wait $!");
    CHECK(outcome.status == 0);
    CHECK(outcome.out.starts_with("1\nvertex,"));
    CHECK_THAT(outcome.err, says("another run is saving to link"));
    CHECK(shell("tinprov balances --resume s --save s && test ! -e .s.lock").status == 0);
}

TEST_CASE_METHOD(Folder, "A reader that stops before the state is saved is an error") {
    std::string rows;
    for (int i = 0; i < 9000; ++i) rows += "a,m," + std::to_string(i) + ",9\nm,z," + std::to_string(i) + ",9\n";
    write("in.csv", with_header(rows));
    const Outcome outcome = shell("(tinprov alerts in.csv --threshold 1 --save s; echo $? >status) | head -n 1");
    CHECK(read("status") == "1\n");
    CHECK_THAT(outcome.err, says("s lacks the rest of the input"));
}

TEST_CASE_METHOD(Folder, "A timeline that is stopped for memory loses no point") {
    std::string rows;
    for (int i = 0; i < 3000; ++i) rows += "v" + std::to_string(i) + ",a," + std::to_string(i) + ",2\n";
    write("in.csv", with_header(rows));
    const std::string question = "timeline in.csv --vertex a --top 1 ";
    REQUIRE_THAT(run(question + "--max-memory 500K --save s -o t.csv").err, says("The state so far is saved"));
    REQUIRE(run(question + "--resume s -o t.csv").status == 0);
    CHECK((read("t.csv") == run(question + "--format csv").out));
}

TEST_CASE_METHOD(Folder, "A state remembers the unit of its times and the column of its decimals") {
    write("1.csv", "from,to,time,amount,places\na,b,1700000000000,25,1\n");
    write("2.csv", "from,to,time,amount,places\nb,c,1700000001500,1,0\n");
    REQUIRE(run("origins 1.csv --time-unit ms --decimals places --save s").status == 0);
    CHECK(records("timeline 2.csv --resume s --vertex b") == "2023-11-14T22:13:21.5Z,1.5,a,vertex,1.5\n");
    CHECK_THAT(error(1, "origins 2.csv --resume s --decimals 2"), says("--decimals differs"));
}

TEST_CASE_METHOD(Folder, "A resumed run says that it needs its labels again") {
    const std::string header = "time,from,from_label,to,to_label,amount\n";
    const std::string labels = " --label-columns from_label,to_label";
    write("1.csv", header + "1,v,Victim,t,Thief,100\n2,t,Thief,e1,Exchange,30\n");
    write("2.csv", header + "3,t,Thief,e2,Exchange,70\n");
    REQUIRE(run("balances 1.csv --save s" + labels).status == 0);
    const std::string question = "destinations 2.csv --resume s --origin v --by label";
    CHECK_THAT(run(question).err, says("new vertices get none unless you give --label-columns"));
    CHECK_THAT(run(question + labels).err, !says("warning"));
    CHECK_THAT(records(question + labels), says("Exchange,v,vertex,100,"));
    CHECK_THAT(error(1, "destinations 2.csv --resume s --origin label=Victim"), says("no label of --labels FILE"));
}
