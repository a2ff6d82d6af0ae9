// The verbs and the long runs on statements, legs and swaps.
#include "support/program.hpp"

#include <filesystem>
#include <string>

using namespace test;

namespace {

constexpr auto three_banks = " trust.csv office.csv private.csv --match-within 3d";
constexpr auto with_swaps = " swaps.csv --swaps tx";

struct BookSamples : Folder {
    BookSamples() { std::filesystem::copy(source_folder() / "examples/books", path()); }

    /// The fields of the records that `cut` selects.
    [[nodiscard]] std::string cut(const std::string& fields, const std::string& arguments) const {
        write("records", records(arguments));
        return shell("cut -d, -f" + fields + " records").out;
    }

    /// Puts the header and some lines of a sample, as `sed` selects them, into a file of that name in `folder`.
    void excerpt(const std::string& sample, const std::string& lines, const std::string& folder) const {
        write(folder + '/' + sample, shell("sed -n '1p;" + lines + "p' " + sample).out);
    }
};

} // namespace

TEST_CASE_METHOD(BookSamples, "Reach does not pass from one transfer in transit to another") {
    write("a.csv", "Date,Payee,Amount\n2024-01-01,thief,10\n2024-01-02,out,-10\n");
    write("b.csv", "Date,Payee,Amount\n2024-01-03,in,10\n");
    write("c.csv", "Date,Payee,Amount\n2024-01-10,out,-7\n");
    write("d.csv", "Date,Payee,Amount\n2024-01-11,in,7\n");
    const std::string files = " a.csv b.csv c.csv d.csv --counterparty Payee --match-within 2d";
    CHECK(cut("1,3", "reach --origin thief" + files) == "a,1\n(in transit),2\nb,3\n");
    CHECK(cut("1,3", "reach --vertex d" + files) == "(in transit),1\nc,2\n");
}

TEST_CASE_METHOD(BookSamples, "A transfer in transit is one stop of a path under any policy") {
    const std::string policy = GENERATE(as<std::string>(), "fifo", "lifo", "lrb");
    CHECK_THAT(records("paths --vertex Casino --policy " + policy + three_banks),
               says(" > trust > (in transit) > office > (in transit) > private > Casino,"));
}

TEST_CASE_METHOD(BookSamples, "What is in transit or repaid raises no alert") {
    CHECK_THAT(records(std::string("alerts --threshold 1") + three_banks),
               says(",private,") && !says(",(repaid),") && !says(",(in transit),"));
}

TEST_CASE_METHOD(BookSamples, "An overdrawn account has a balance below zero, and no origins") {
    CHECK(cut("2-", "timeline office.csv --vertex office --at 2024-06-08") ==
          "1000,office,vertex,1000\n-2000,,,0\n13000,Transfer,vertex,13000\n");
    CHECK(cut("2,4-7", "trace office.csv --origin office") ==
          "5,(opening),office,1000,1000\n5,office,Payroll,3000,3000\n");
}

TEST_CASE_METHOD(BookSamples, "A trace cites the line of each leg") {
    CHECK(cut("2,4-7", "trace journal.csv --origin sales") == "5,sales,(transaction),400,400\n"
                                                              "4,(transaction),bank,400,400\n"
                                                              "8,bank,(transaction),800,200\n"
                                                              "7,(transaction),travel,300,200\n");
    CHECK(cut("1,3,8", std::string("trace --origin friend --to exchange") + with_swaps) ==
          "USDC,3,1500\nUSDC,4,1500\nWETH,5,0.5\nWETH,6,0.5\n");
}

TEST_CASE_METHOD(BookSamples, "For bounds a transaction is one node") {
    CHECK(records("bounds journal.csv --origin sales --vertex travel") == "travel,0,300\n");
    CHECK(records("bounds journal.csv --origin grant --vertex wages") == "wages,100,500\n");
}

TEST_CASE_METHOD(BookSamples, "The verbs follow a swap, and keep the assets apart") {
    const std::string swaps = with_swaps;
    CHECK(cut("1-4", "flows --origin victim" + swaps) ==
          "USDC,victim,thief,6000\nWETH,thief,thief,2\nWETH,thief,exchange,2\n");
    CHECK(cut("1,2,4", "reach --origin victim" + swaps) == "USDC,thief,1\nWETH,thief,2\nWETH,exchange,3\n");
    CHECK(cut("1,3,5-9", "origins --vertex exchange --policy all --origin friend" + swaps)
              .starts_with("WETH,friend,0.5,0.5,0.5,1,0.8333"));
    CHECK(cut("1,3", "balances --vertex thief" + swaps) == "USDC,0\nWETH,0.5\n");
    CHECK(records("origins --shard 1/2" + swaps) + records("origins --shard 2/2" + swaps) ==
          records("origins" + swaps));
    CHECK(records("origins --sorted" + swaps) == records("origins" + swaps));
    CHECK_THAT(run("bounds --origin victim" + swaps).err,
               says("cannot follow a conversion") &&
                   says("use tinprov destinations swaps.csv --swaps tx --origin victim --policy all"));
    CHECK_THAT(run("bounds --origin victim --policy lifo" + swaps).err,
               says("use the verb destinations with --origin victim --policy all"));
}

TEST_CASE_METHOD(BookSamples, "A note says why least and most are empty across a swap") {
    const std::string why = "least and most are left empty, since bounds cannot follow a conversion";
    for (const std::string question : {"origins --vertex exchange", "destinations --origin victim"}) {
        CAPTURE(question);
        CHECK_THAT(run(question + " --policy all" + with_swaps).err, says(why));
        CHECK_THAT(run(question + with_swaps).err, !says(why));
    }
    CHECK_THAT(run("origins payments.csv --policy all").err, !says(why));
}

TEST_CASE_METHOD(BookSamples, "A trail that ends in a swap has a note that names the option") {
    CHECK_THAT(run("destinations swaps.csv --asset token --origin victim").err, says("give --swaps tx"));
    CHECK_THAT(run(std::string("destinations --origin victim") + with_swaps).err, !says("give --swaps"));
}

TEST_CASE_METHOD(BookSamples, "The advice on following what a vertex sent works on statements, legs and swaps") {
    const auto follow = [this](const std::string& fields, const std::string& question) {
        return cut(fields, question + ' ' + advice_in(run(question).err, "--terminal"));
    };
    write("me.csv", "Date,Payee,Amount\n2024-01-01,client,10\n2024-01-02,shop,-4\n");
    CHECK(follow("1,4", "destinations me.csv --origin me") == "shop,4\n");
    CHECK(follow("1,4", "destinations journal.csv --origin bank") == "wages,500\ntravel,300\n");
    write("in.csv",
          "time,tx,from,to,token,amount\n1,a,victim,thief,USDC,9\n2,b,thief,pool,USDC,9\n2,b,pool,thief,WETH,1\n");
    CHECK(follow("1,2,5", "destinations in.csv --swaps tx --origin thief") == "WETH,thief,1\n");
}

TEST_CASE_METHOD(BookSamples, "Advice suits an overdrawn statement, a debt and an index") {
    CHECK_THAT(error(1, "balances office.csv --strict"), says("leave out --strict") && !says("--opening"));
    write("opening.csv", "office,-300\n");
    CHECK_THAT(error(1, "balances office.csv --opening opening.csv"), says("can start an account in debt"));
    REQUIRE(run("index swaps.csv --asset token -o in.index").status == 0);
    CHECK_THAT(run("destinations in.index --origin victim").err, says("make the index again with --swaps tx"));
}

TEST_CASE_METHOD(BookSamples, "A resumed statement repays the saved debt, and must start from the saved balance") {
    excerpt("office.csv", "5", "first");
    excerpt("office.csv", "2,4", "rest");
    excerpt("office.csv", "2,3", "gap");
    REQUIRE(run("balances first/office.csv --date-order dmy --save s").status == 0);
    CHECK(cut("1,2", "balances --resume s --vertex office") == "office,-2000\n");
    CHECK(records("origins rest/office.csv --resume s") == records("origins office.csv"));
    CHECK(records("origins office.csv --resume s") == records("origins office.csv"));
    CHECK_THAT(error(1, "origins gap/office.csv --resume s"),
               says("had 13000 before this row, but the saved state has -2000"));
}

TEST_CASE_METHOD(BookSamples, "A state goes on with legs and swaps") {
    excerpt("journal.csv", "2,5", "first");
    excerpt("journal.csv", "6,$", "rest");
    REQUIRE(run("paths first/journal.csv --save s").status == 0);
    CHECK(records("paths rest/journal.csv --resume s") == records("paths journal.csv"));
    excerpt("swaps.csv", "2,5", "first");
    excerpt("swaps.csv", "6", "rest");
    REQUIRE(run("origins first/swaps.csv --swaps tx --save w").status == 0);
    CHECK(records("origins rest/swaps.csv --resume w") == records(std::string("origins") + with_swaps));
}

TEST_CASE_METHOD(BookSamples, "The states of format version 2 keep a debt, and the links between assets") {
    std::filesystem::copy(source_folder() / "tests/checkpoints/2", path());
    excerpt("office.csv", "2,4", "rest");
    CHECK(records("origins rest/office.csv --resume program-overdraft.tinprov") == records("origins office.csv"));
    excerpt("swaps.csv", "6", "rest");
    CHECK(records("origins rest/swaps.csv --resume program-swaps.tinprov") ==
          records(std::string("origins") + with_swaps));
}

TEST_CASE_METHOD(Folder, "What goes from one statement to another is received in transit once, under lifo too") {
    std::filesystem::copy(source_folder() / "examples/books", path());
    const std::string question = "destinations trust.csv office.csv private.csv --match-within 3d --origin 'Client A' "
                                 "--received --vertex '(in transit)' --policy ";
    CHECK_THAT(records(question + "fifo"), says("(in transit),Client A,vertex,21000,"));
    CHECK_THAT(records(question + "lifo"), says("(in transit),Client A,vertex,10500,"));
    const std::string transit = std::string(three_banks) + " --vertex '(in transit)' --policy lifo";
    CHECK(records("balances" + transit) == "(in transit),0,24000,24000,0\n");
    CHECK(records("origins --received" + transit) ==
          "(in transit),Client B,vertex,13500,0.5625\n(in transit),Client A,vertex,10500,0.4375\n");
}
