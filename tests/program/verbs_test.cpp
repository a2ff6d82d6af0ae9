#include "support/program.hpp"

using namespace test;

TEST_CASE_METHOD(Folder, "Each policy gives its own answer for what a vertex passed on") {
    write("in.csv", with_header("old,x,1,1\nfirst,m,2,1\nlast,y,3,1\nnew,m,4,1\nx,m,5,1\ny,m,6,1\nm,z,7,1\n"));
    CHECK(records("origins in.csv --vertex z") == "z,first,vertex,1,1\n");
    CHECK(records("origins in.csv --vertex z --policy lifo") == "z,last,vertex,1,1\n");
    CHECK(records("origins in.csv --vertex z --policy lrb") == "z,old,vertex,1,1\n");
    CHECK(records("origins in.csv --vertex z --policy mrb") == "z,new,vertex,1,1\n");
    for (const std::string policy : {"proportional", "dense", "sparse"})
        CHECK(records("origins in.csv --vertex z --top 2 --policy " + policy) ==
              "z,old,vertex,0.25,0.25\nz,first,vertex,0.25,0.25\n");
}

TEST_CASE_METHOD(Folder, "Balances lists the vertices seen so far, empty ones too, largest first") {
    CHECK(records("balances payments.csv --at 2024-03-01T10:15:00") ==
          "collector,4800,4800,0,0\nsaver,3200,3200,0,0\nemployer,0,0,3200,3200\nvictim-a,0,0,4800,4800\n");
    CHECK(records("balances payments.csv --vertex shop --vertex saver --top 1") == "saver,3015,3200,185,0\n");
}

TEST_CASE_METHOD(Folder, "The three formats give the same record") {
    const std::string question = "origins payments.csv --vertex shop --select employer --policy fifo";
    CHECK(run(question).out == "vertex  origin    kind    quantity   share\n"
                               "shop    -         other     230.25  78.05%\n"
                               "shop    employer  vertex     64.75  21.95%\n");
    CHECK(run(question + " --top 1 --format csv").out ==
          "vertex,origin,kind,quantity,share\nshop,,other,230.25,0.780508474576271\n");
    CHECK(run(question + " --top 1 --format jsonl").out ==
          R"({"vertex":"shop","origin":null,"kind":"other","quantity":230.25,"share":0.780508474576271})"
          "\n");
}

TEST_CASE_METHOD(Folder, "A hostile name stays text on one line") {
    write("in.csv", with_header("\"=cmd(\"\"a,b\"\")\",\"\x1B[2J\né\\\",1,1\n"));
    CHECK(records("origins in.csv") == R"x(\u001b[2J\né\,"'=cmd(""a,b"")",vertex,1,1)x"
                                       "\n");
    CHECK_THAT(run("origins in.csv --format jsonl").out,
               says(R"x({"vertex":"\u001b[2J\né\\","origin":"=cmd(\"a,b\")")x"));
    CHECK_THAT(run("paths in.csv").out, !says("\x1B"));
}

TEST_CASE_METHOD(Folder, "An empty answer has no records, a reason and status 0") {
    const Outcome drained = run("origins payments.csv --vertex employer");
    CHECK(drained.status == 0);
    CHECK(drained.out.empty());
    CHECK_THAT(drained.err, says("holds nothing") && says("tinprov destinations payments.csv --origin employer"));
    CHECK_THAT(run("origins payments.csv --at 2020-01-01").err,
               says("before the first interaction, at 2024-03-01T09:00:00"));
    CHECK(run("origins payments.csv --vertex employer --quiet").err.empty());
    write("zero.csv", with_header("a,b,1,0\n"));
    CHECK_THAT(run("origins zero.csv --vertex a").err, says("no interaction with a quantity above zero"));
}

TEST_CASE_METHOD(Folder, "A vertex that is nowhere in the file is an error with near names") {
    CHECK_THAT(error(1, "origins payments.csv --vertex Mule"), says(R"(did you mean "mule-1" or "mule-2"?)"));
    CHECK_THAT(error(1, "origins payments.csv --vertex ofshore"), says(R"(did you mean "offshore"?)"));
}

TEST_CASE_METHOD(Folder, "An answer that cannot be written is an error") {
    if (std::filesystem::exists("/dev/full"))
        CHECK_THAT(error(1, "origins payments.csv >/dev/full"), says("No space left"));
}

TEST_CASE_METHOD(Folder, "Paths give each hop and its time, and --via keeps those through a vertex") {
    CHECK(
        run("paths payments.csv --vertex offshore --via mule-2 --top 1 --format jsonl").out ==
        R"({"vertex":"offshore","origin":"victim-b","kind":"vertex","quantity":2450,"path":["victim-b","collector","mule-2","offshore"],)"
        R"("times":["2024-03-01T11:40:00","2024-03-02T14:02:00","2024-03-04T08:20:00"]})"
        "\n");
    write("in.csv", with_header("a,a,-0.5,2\na,b,1.50,1\n"));
    CHECK(records("paths in.csv") == "a,a,vertex,1,a,\nb,a,vertex,1,a > b,1.5\n");
    CHECK_THAT(run("paths in.csv --stats").err, says("mean path length: 0.50 hops"));
}

TEST_CASE_METHOD(Folder, "Alerts are for balances above the threshold, and can be thinned") {
    const std::string first = "2024-03-04T08:00:00,offshore,4000,2,victim-a (3090)\n";
    const std::string second = "2024-03-04T08:20:00,offshore,7750,3,victim-a (4390)\n";
    CHECK(records("alerts payments.csv --top 1 --threshold 3999.999") == first + second);
    CHECK(records("alerts payments.csv --top 1 --threshold 4000") == second);
    CHECK(records("alerts payments.csv --top 1 --threshold 1 --vertex offshore --every 1h") == first);
    CHECK(records("alerts payments.csv --top 1 --threshold 3000 --start 2024-03-04T08:20:00") == second);
    CHECK(records("alerts payments.csv --threshold 1e70").empty());
    CHECK_THAT(run("alerts payments.csv --threshold 7000 --window 1 --format jsonl").out,
               says(R"("origins":0,"top":[],"unknown":7750})"));
}

TEST_CASE_METHOD(Folder, "A timeline has the state after each interaction at the vertex, an empty one too") {
    write("in.csv", with_header("a,m,1,3\nx,y,2,1\nb,m,3,2\nc,m,3,1\nm,z,7,6\n"));
    CHECK(records("timeline in.csv --vertex m --top 1") ==
          "1,3,a,vertex,3\n3,5,a,vertex,3\n3,5,,other,2\n3,6,a,vertex,3\n3,6,,other,3\n7,0,,,0\n");
    CHECK(records("timeline in.csv --vertex m --start 4") == "7,0,,,0\n");
    CHECK(records("timeline in.csv --vertex m --every 4 --select a") == "4,6,a,vertex,3\n4,6,,other,3\n8,0,,,0\n");
    CHECK(records("timeline in.csv --vertex m --start 0.5 --every 1 --at 2.5") ==
          "0.5,0,,,0\n1.5,3,a,vertex,3\n2.5,3,a,vertex,3\n");
    CHECK_THAT(error(1, "timeline in.csv --vertex m --every 1e-9"), says("the most is a million"));
}

TEST_CASE_METHOD(Folder, "Weeks start on Monday, and a timeline that ends before its first step has that end") {
    write("in.csv", with_header("a,b,2019-01-15 10:00,5\n"));
    CHECK(records("timeline in.csv --vertex b --every 1w") == "2019-01-21T00:00:00,5,a,vertex,5\n");
    CHECK(records("timeline in.csv --vertex b --every 1d --at 2019-01-15T12:00") ==
          "2019-01-15T12:00:00,5,a,vertex,5\n");
    CHECK_THAT(run("origins in.csv --at 2019-01-15").err, says("add T23:59:59"));
}

TEST_CASE_METHOD(Folder, "An answer too long to hold in memory comes out whole") {
    std::string rows;
    for (int i = 0; i < 400; ++i) rows.append(250, 'x').append(std::to_string(i)).append(",m,1,1\n");
    write("in.csv", with_header(rows));
    for (const std::string format : {"csv", "table"})
        CHECK(std::ranges::count(run("timeline in.csv --vertex m --format " + format).out, '\n') ==
              1 + (400 * 401 / 2));
}

TEST_CASE_METHOD(Folder, "A timeline by the hour gives a day 24 points") {
    const std::string day =
        records("timeline payments.csv --vertex saver --start 2024-03-02 --at 2024-03-02T23:59:59 --every 1h");
    CHECK(std::ranges::count(day, '\n') == 24);
    CHECK_THAT(day, says("2024-03-02T12:00:00,3200,employer,vertex,3200\n2024-03-02T13:00:00,3079.75,"));
}
