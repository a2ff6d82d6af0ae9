// The verbs trace, bounds, reach and rank, on cases that are small enough to work out on paper.
#include "support/program.hpp"

using namespace test;

namespace {

/// A firm mixes a client's 10,000 with its own money.
class Commingled : public Folder {
public:
    Commingled() { std::filesystem::copy(source_folder() / "examples/account.csv", path()); }

    /// Some fields of the records, numbered from 1 as for `cut`.
    [[nodiscard]] std::string fields(const std::string& numbers, const std::string& arguments) const {
        write("records", records(arguments));
        return shell("cut -d, -f" + numbers + " records").out;
    }
};

} // namespace

TEST_CASE_METHOD(Commingled, "A trace cites each row that carried the origin") {
    CHECK(records("trace account.csv --origin client --show reference") ==
          "account.csv,3,2024-05-03T00:00:00,client,account,10000,10000,1,0,10000,deposit for a house\n"
          "account.csv,4,2024-05-06T00:00:00,account,dealer,6000,2000,0.333333333333333,8000,2000,car\n"
          "account.csv,6,2024-05-14T00:00:00,account,broker,7000,7000,1,1000,7000,shares\n"
          "account.csv,7,2024-05-20T00:00:00,account,casino,2500,1000,0.4,0,1000,chips\n");
    CHECK(fields("2,7", "trace account.csv --origin client --policy lifo") == "3,10000\n4,6000\n6,4000\n");
    CHECK(fields("2,7", "trace account.csv --origin client --policy libr") == "3,10000\n4,2000\n6,4000\n7,2500\n");
    CHECK(fields("2", "trace account.csv --origin client --start 2024-05-06 --at 2024-05-14") == "4\n6\n");
    CHECK(fields("2", "trace account.csv --origin client --terminal casino --terminals-only") == "7\n");
    CHECK(fields("2,7", "trace account.csv --mark reference=car") == "4,6000\n");
}

TEST_CASE_METHOD(Commingled, "A row is cited by its own file and line, whatever the order") {
    write("late.csv", "from,to,time,amount,share\nb,c,5,1,\"two\nlines\"\n\nb,d,4,2,=x\n");
    write("early.csv", "share,from,to,time,amount\nfirst,a,b,1,3\n");
    CHECK(fields("1,2,11", "trace late.csv early.csv --origin a --show share") ==
          "early.csv,2,first\nlate.csv,5,'=x\nlate.csv,2,two\\nlines\n");
    CHECK_THAT(run("trace early.csv --origin a --show share --format csv").out, says(",input_share\n"));
    CHECK_THAT(error(1, "trace early.csv --origin a --show hash"), says("\"hash\""));
}

TEST_CASE_METHOD(Commingled, "A schedule has every row of the account, under each rule") {
    const std::string schedule = "trace account.csv --origin client --vertex account --policy all";
    CHECK_THAT(run(schedule + " --format csv").out,
               says("quantity,fifo,lifo,lrb,mrb,proportional,libr,spread,fifo_holds,"));
    CHECK(fields("2,7,8,12,14,15,19", schedule) == "2,0,0,0,0,0,0\n"
                                                   "3,10000,10000,10000,10000,10000,10000\n"
                                                   "4,2000,6000,2000,8000,4000,8000\n"
                                                   "5,0,0,0,8000,4000,8000\n"
                                                   "6,7000,4000,4000,1000,0,4000\n"
                                                   "7,1000,0,2500,0,0,1500\n"
                                                   "8,0,0,0,0,0,1500\n");
    CHECK_THAT(run(schedule).out, says(" 4285.71 "));
}

TEST_CASE_METHOD(Commingled, "A trace to a holder has only what ends there") {
    CHECK(fields("2,7", "trace account.csv --origin client --to casino") == "3,1000\n7,1000\n");
    CHECK(fields("2,7", "trace account.csv --to casino") == "3,1000\n5,1500\n7,2500\n");
    write("in.csv", with_header("a,m,1,6\nb,m,2,2\nm,x,3,4\nm,y,4,2\ny,x,5,1\n"));
    for (const std::string policy : {"proportional", "pro-rata", "haircut"})
        CHECK(fields("2,7", "trace in.csv --origin a --to x --policy " + policy) == "2,3.75\n4,3\n5,0.75\n6,0.75\n");
}

TEST_CASE_METHOD(Commingled, "A trace is the same when it streams, and when it is resumed") {
    std::string rows = "a,m,0,5\n";
    for (int time = 1; time < 40'000; ++time) rows += "x,y," + std::to_string(time) + ",1\n";
    write("in.csv", with_header(rows + "m,n,40000,0.25\nm,n,40001,100000000000000000000\n"));
    const std::string whole = records("trace in.csv --origin a");
    CHECK(fields("2,7", "trace in.csv --origin a") == "2,5\n40002,0.25\n40003,4.75\n");
    CHECK(records("trace in.csv --origin a --sorted") == whole);

    REQUIRE(run("trace in.csv --origin a --at 40000 --save state -o rows.csv").status == 0);
    REQUIRE(run("trace in.csv --origin a --resume state -o rows.csv").status == 0);
    CHECK(shell("tail -n +2 rows.csv").out == whole);
}

TEST_CASE_METHOD(Commingled, "Bounds hold under any selection") {
    CHECK(records("bounds account.csv --origin client") ==
          "broker,0,7000\ndealer,2000,6000\ncasino,0,2500\naccount,0,1500\n");
    CHECK(records("bounds account.csv --origin client --vertex account --vertex firm") == "account,0,1500\nfirm,0,0\n");
    CHECK(records("bounds account.csv --origin client --vertex account --at 2024-05-06") == "account,4000,8000\n");
    CHECK(records("bounds account.csv --origin client --terminal dealer --terminals-only") == "dealer,2000,6000\n");
    CHECK_THAT(run("bounds account.csv --origin client --top 1").err,
               says("of 4 possible holders, this lists the 1 with the most"));
    CHECK(fields("1,11-", "destinations account.csv --origin client --vertex dealer --policy all") ==
          "dealer,2000,2000,6000\n");
}

TEST_CASE_METHOD(Folder, "Bounds do not clear a vertex that only the policy leaves clean") {
    write("in.csv", with_header("own,bank,1,100\ntheft,bank,2,100\nbank,exchange,3,100\n"));
    CHECK(records("bounds in.csv --origin theft --terminal exchange --terminals-only") == "exchange,0,100\n");
}

TEST_CASE_METHOD(Folder, "A comparison says where libr differs from policies that agree") {
    write("in.csv", with_header("own,bank,1,50\nclient,bank,2,100\nown,bank,3,50\nbank,shop,4,100\n"));
    CHECK_THAT(run("destinations in.csv --origin client --policy all").err, says("libr lies outside the spread"));
}

TEST_CASE_METHOD(Commingled, "The bounds of a label are narrower than the sum of its vertices' bounds") {
    write("labels.csv", "dealer,Spent\nbroker,Spent\ncasino,Spent\n");
    CHECK(records("bounds account.csv --origin client --labels labels.csv --by label") ==
          "Spent,8500,10000\naccount,0,1500\n");
}

TEST_CASE_METHOD(Folder, "Reach follows chains in order of time, whatever the amounts") {
    write("in.csv", with_header("b,early,1,1\na,b,2,1\nb,c,3,9\nc,d,4,1\na,d,5,1\nd,a,6,1\n"));
    CHECK(records("reach in.csv --origin a") == "b,2,1\nc,3,2\nd,4,1\n");
    CHECK(records("reach in.csv --origin a --hops 1") == "b,2,1\nd,5,1\n");
    CHECK(records("reach in.csv --origin a --terminal b") == "b,2,1\nd,5,1\n");
    CHECK(records("reach in.csv --origin a --start 3") == "d,5,1\n");
    CHECK(records("reach in.csv --mark quantity=9 --at 4") == "c,3,1\nd,4,2\n");
    CHECK(records("reach in.csv --vertex c") == "b,3,1\na,2,2\n");
}

TEST_CASE_METHOD(Commingled, "Rank finds the funded, the conduits and the round trips") {
    write("in.csv", with_header("a,m,1,4\nb,m,2,4\nm,pot,3,7\npot,a,4,1\n"));
    CHECK(records("rank in.csv --top 1") == "pot,6,2,0,0,0.142857142857143\n");
    CHECK(records("rank in.csv --sort pass_through --top 1") == "m,1,1,0,0,0.875\n");
    CHECK(records("rank in.csv --sort returned --top 1") == "a,1,1,1,1,0.25\n");
    CHECK(records("rank in.csv --ascending --top 1") == "b,0,0,2,0,0\n");

    write("groups.csv", "a,North\nb,North\nm,South\npot,South\n");
    CHECK(fields("1,2,5", "rank in.csv --groups groups.csv --by group --sort balance") == "South,7,0\nNorth,1,1\n");
    CHECK(fields("1,2,4", "origins in.csv --groups groups.csv --by group") == "South,North,7\nNorth,North,1\n");
    CHECK_THAT(error(1, "origins in.csv --groups groups.csv --by group --vertex South"), says("is a group"));
    write("groups.csv", "a,North\nm,South\n");
    CHECK_THAT(run("rank in.csv --groups groups.csv --by group").err, says("no group are left out"));
}

TEST_CASE_METHOD(Commingled, "Evidence that cannot be given is refused with the cause") {
    const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
        {"trace", "say what to follow"},
        {"trace --origin client --to casino --sorted", "--to looks back"},
        {"trace --origin client --policy history", "use --policy proportional"},
        {"bounds --origin client --terminals-only", "needs a --terminal"},
        {"reach --origin client --vertex casino", "give one of the two"},
        {"rank --by group", "--by group needs --groups"},
        {"origins --policy libr", "needs --origin or --mark"},
        {"origins --by hops --policy proportional", "--by hops needs --policy"},
        {"origins --mark source=firm --mark-name a --mark-name b", "give one --mark-name"},
    }));
    CHECK_THAT(error(2, arguments + " account.csv"), says(cause));
}
