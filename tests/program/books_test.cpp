#include "support/program.hpp"

#include <initializer_list>
#include <numeric>
#include <set>
#include <string>
#include <vector>

using namespace test;

namespace {

constexpr auto as_legs = " --transaction tx --account who --quantity amount";
constexpr auto as_statement = " --counterparty Party --quantity Amount";
constexpr auto as_swaps = " --asset token --swaps hash";
constexpr auto as_conversions = " --asset asset --arrives got --arrives-as kind";

std::string legs_file(std::string_view rows) { return std::string("tx,time,who,amount\n").append(rows); }
std::string swaps_file(std::string_view rows) { return std::string("hash,from,to,time,amount,token\n").append(rows); }
std::string conversions_file(std::string_view rows) {
    return std::string("from,to,time,amount,asset,got,kind\n").append(rows);
}

/// Each row starts with a day of January.
std::string statement_file(std::initializer_list<std::string_view> rows) {
    std::string text = "Date,Party,Amount,Balance\n";
    for (const std::string_view row : rows) text.append("2024-01-").append(row).append("\n");
    return text;
}

struct Ledgers : Folder {
    /// The records with only these fields, in the order of the alphabet, with a space after each.
    [[nodiscard]] std::string fields(const std::string& names, const std::string& arguments) const {
        const auto cells = [](const std::string& line) {
            std::vector<std::string> all;
            std::istringstream in(line);
            for (std::string cell; std::getline(in, cell, ',');) all.push_back(cell);
            return all;
        };
        const Outcome outcome = run(arguments + " --format csv");
        INFO(outcome.err);
        REQUIRE(outcome.status == 0);
        std::istringstream in(outcome.out);
        std::string line;
        std::getline(in, line);
        const std::vector<std::string> header = cells(line);
        std::multiset<std::string> found;
        while (std::getline(in, line)) {
            std::string record;
            for (const std::string& name : cells(names))
                record +=
                    cells(line).at(static_cast<std::size_t>(std::ranges::find(header, name) - header.begin())) + ':';
            record.back() = ' ';
            found.insert(record);
        }
        return std::accumulate(found.begin(), found.end(), std::string());
    }

    [[nodiscard]] std::string holdings(const std::string& arguments) const {
        return fields("vertex,origin,quantity", "origins " + arguments);
    }
    [[nodiscard]] std::string of_statements(const std::string& arguments) const {
        return holdings(arguments + as_statement);
    }
    [[nodiscard]] std::string said(const std::string& arguments) const {
        const Outcome outcome = run("origins " + arguments);
        INFO(outcome.err);
        CHECK(outcome.status == 0);
        return outcome.err;
    }
};

} // namespace

TEST_CASE_METHOD(Ledgers, "A transaction's legs are gathered from anywhere, inputs first, and the rest is a fee") {
    write("a.csv", legs_file("t,1,p,4\nu,1,p,-1\nt,1,x,-2\nu,1,q,1\nt,1,zero,0\n"));
    write("b.csv", legs_file("t,1,y,-1\nt,1,z,-3\n"));
    const std::string how = std::string("a.csv b.csv") + as_legs;
    CHECK(holdings(how) == "(fees):z:2 p:x:1 p:y:1 p:z:1 q:x:1 ");
    CHECK_THAT(said(how), says("1 entry doesn't balance, of 2, first on line 2 of a.csv"));
}

TEST_CASE_METHOD(Ledgers, "A journal that runs newest first keeps the order of each entry's legs") {
    write("a.csv", legs_file("v,2,q,-1\nv,2,r,1\nu,2,p,-1\nu,2,q,1\nt,1,x,-1\nt,1,y,-1\nt,1,p,1\nt,1,s,1\n"));
    CHECK(holdings(std::string("a.csv") + as_legs) == "r:x:1 s:y:1 ");
}

TEST_CASE_METHOD(Ledgers, "A transaction has one time, which without times is that of its first row") {
    write("a.csv", legs_file("t,1,x,-1\nu,2,p,-1\nu,2,q,1\nt,3,p,1\n"));
    CHECK_THAT(error(1, std::string("origins a.csv") + as_legs), says("a.csv, line 5") && says("line 2 of a.csv"));
    CHECK(holdings(std::string("a.csv --time none") + as_legs) == "q:x:1 ");
}

TEST_CASE_METHOD(Ledgers, "Equal legs of one transaction are no repeats, unless another file has them too") {
    for (const std::string name : {"a.csv", "b.csv"}) write(name, legs_file("t,1,x,-2\nt,1,p,1\nt,1,p,1\n"));
    CHECK_THAT(said(std::string("a.csv") + as_legs), !says("repeat"));
    CHECK_THAT(said(std::string("a.csv b.csv") + as_legs), says("3 rows repeat") && says("--distinct"));
    CHECK(holdings(std::string("a.csv b.csv --distinct") + as_legs) == "p:x:2 ");
}

TEST_CASE_METHOD(Ledgers, "An entry that pays one asset and gets one other is a conversion") {
    write("a.csv", "tx,time,who,amount,asset\nt,1,x,-6,USD\nt,1,y,-2,USD\nt,1,p,4,EUR\n"
                   "u,2,a,-1,USD\nu,2,b,-1,EUR\nu,2,c,1,EUR\nu,2,d,1,USD\n");
    CHECK(holdings(std::string("a.csv --asset asset") + as_legs) == "c:b:1 d:a:1 p:x:3 p:y:1 ");
}

TEST_CASE_METHOD(Ledgers, "A conversion has nine digits, may be a loss, and can't make something of nothing") {
    const std::string how = std::string("a.csv") + as_conversions;
    write("a.csv", conversions_file("a,m,1,1,x,1,x\nb,m,2,2,x,2,x\nm,m,3,3,x,1,house\nc,d,4,5,x,0,x\n"));
    CHECK(holdings(how) == "(fees):c:5 m:a:0.33333333 m:b:0.66666667 ");
    write("a.csv", conversions_file("a,m,1,0,x,1,y\n"));
    CHECK_THAT(error(1, "origins " + how), says("line 2"));
}

TEST_CASE_METHOD(Ledgers, "A swap is netted through the vertices on its way") {
    write("a.csv", swaps_file("h1,victim,thief,1,100,A\nh2,thief,router,2,100,A\nh2,router,pool,2,100,A\n"
                              "h2,pool,router,2,50,B\nh2,router,thief,2,50,B\n"));
    CHECK(holdings(std::string("a.csv") + as_swaps) == "pool:pool:100 thief:victim:50 ");
}

TEST_CASE_METHOD(Ledgers, "Two assets for one are not linked, and a note says so") {
    write("a.csv", swaps_file("h,me,pool,1,1,A\nh,me,pool,1,2,B\nh,pool,me,1,3,C\n"));
    CHECK(holdings(std::string("a.csv") + as_swaps) == "me:pool:3 pool:me:1 pool:me:2 ");
    CHECK_THAT(said(std::string("a.csv") + as_swaps), says("1 transaction is not linked, first on line 2"));
}

TEST_CASE_METHOD(Ledgers, "A running balance gives the opening, and the order within a day") {
    const std::string expected = "me:b:4 x:a:3 x:me:5 y:a:7 y:b:1 ";
    const std::string_view a = "01,a,10,15", x = "01,x,-8,7", b = "01,b,5,12", y = "01,y,-8,4";
    for (const auto& rows : {statement_file({a, x, b, y}), statement_file({y, b, x, a}), statement_file({b, a, y, x}),
                             statement_file({"01,a,10,", "01,x,-8,", "01,b,5,", y}),
                             statement_file({"01,a,10,4", "01,x,-8,4", "01,b,5,4", y})}) {
        write("me.csv", rows);
        CHECK(of_statements("me.csv") == expected);
    }
}

TEST_CASE_METHOD(Ledgers, "Where the first day ends as it began, the next one settles the opening") {
    write("me.csv", statement_file({"01,x,-5,1", "01,a,5,6", "02,y,-1,0"}));
    CHECK(of_statements("me.csv") == "x:a:4 x:me:1 y:a:1 ");
}

TEST_CASE_METHOD(Ledgers, "A row that contradicts the running balance stops the run, with a cure") {
    const std::string how = std::string("origins me.csv") + as_statement;
    write("me.csv", statement_file({"01,a,10,10", "02,x,-3,7", "03,x,-1,2", "04,a,1,3"}));
    CHECK_THAT(error(1, how),
               says("me.csv, line 4") && says("is 2,") && says("make 6") && says("--where") && says("--balance none"));
    CHECK(run(how + " --balance none").status == 0);
    write("me.csv", statement_file({"01,a,-10,10", "02,x,3,7", "03,x,1,6"}));
    CHECK_THAT(error(1, how), says("the other way round"));
}

TEST_CASE_METHOD(Ledgers, "A running balance below zero is an overdraft, which the next deposit repays") {
    write("me.csv", statement_file({"01,casino,-6,-6", "02,client,15,9"}));
    CHECK(of_statements("me.csv") == "(repaid):client:6 casino:me:6 me:client:9 ");
}

TEST_CASE_METHOD(Ledgers, "Statements of one account may overlap, and come in any order") {
    write("1/me.csv", statement_file({"01,a,10,10", "02,x,-1,9", "02,y,-2,7"}));
    write("2/me.csv", statement_file({"02,y,-2,7", "02,z,-3,4", "03,b,1,5"}));
    for (const std::string files : {"1/me.csv 2/me.csv", "2/me.csv 1/me.csv"}) {
        CHECK_THAT(error(1, "origins " + files + as_statement), says("--distinct"));
        CHECK(of_statements(files + " --distinct") == "me:a:4 me:b:1 x:a:1 y:a:2 z:a:3 ");
    }
}

TEST_CASE_METHOD(Ledgers, "Equal lines are no repeats where the running balance needs both") {
    write("me.csv", statement_file({"01,a,9,9", "02,cafe,-2,", "02,cafe,-2,", "02,x,-1,4"}));
    CHECK_THAT(said(std::string("me.csv") + as_statement), !says("repeat"));
    CHECK(of_statements("me.csv --distinct") == "cafe:a:4 me:a:4 x:a:1 ");
    write("me.csv", statement_file({"01,a,9,9", "02,cafe,-2,7", "02,cafe,-2,7"}));
    CHECK(of_statements("me.csv --distinct") == "cafe:a:2 me:a:7 ");
}

TEST_CASE_METHOD(Ledgers, "An outflow is matched with the earliest inflow of its amount within the span") {
    write("p.csv", statement_file({"01,client,5,5", "02,out,-3,2", "02,back,3,5"}));
    write("q.csv", statement_file({"01,early,3,3", "04,in,3,6", "04,again,3,9"}));
    const std::string others = "p:back:3 p:client:2 q:again:3 ";
    CHECK(of_statements("p.csv q.csv --match-within 2d") == others + "q:client:3 q:early:3 ");
    CHECK(of_statements("p.csv q.csv --match-within 1d") == "out:client:3 " + others + "q:early:3 q:in:3 ");
    CHECK(of_statements("p.csv q.csv --match-within 2d --at 2024-01-03") ==
          "(in transit):client:3 p:back:3 p:client:2 q:early:3 ");
    CHECK_THAT(said(std::string("p.csv q.csv") + as_statement), says("--match-within"));
    CHECK_THAT(said(std::string("p.csv q.csv --match-within 2d") + as_statement), says("matched 1 transfer "));
}

TEST_CASE_METHOD(Ledgers, "Transfers in transit never mix, and arrive as a direct transfer would") {
    write("p.csv", statement_file({"01,a,1,1", "01,b,2,3", "02,out,-3,0", "02,c,4,4", "02,out,-4,0"}));
    write("q.csv", statement_file({"03,in,4,4", "04,in,3,7", "05,x,-1,6"}));
    write("direct.csv", with_header("a,p,1,1\nb,p,1,2\np,q,4,3\nc,q,3,4\nq,x,5,1\n"));
    for (const std::string policy : {" --policy fifo", " --policy lifo"})
        CHECK(of_statements("p.csv q.csv --match-within 5d" + policy) == holdings("direct.csv" + policy));
}

TEST_CASE_METHOD(Ledgers, "On one day money leaves before it arrives, and a pair that can't is left unmatched") {
    write("p.csv", statement_file({"01,client,5,5", "01,out,-5,0"}));
    write("q.csv", statement_file({"01,in,5,5", "01,shop,-5,0"}));
    const std::string how = std::string(" --match-within 1d") + as_statement;
    CHECK(holdings("p.csv q.csv" + how) == "shop:client:5 ");
    CHECK_THAT(said("p.csv q.csv" + how), says("1 pair is left unmatched"));
    write("q.csv", statement_file({"01,in,5,5", "01,shop,-4,1"}));
    CHECK(holdings("q.csv p.csv" + how) == "q:client:1 shop:client:4 ");
}

TEST_CASE_METHOD(Ledgers, "A transfer that names the other account counts once") {
    write("p.csv", statement_file({"01,client,5,5", "02,q,-3,2"}));
    for (const std::string_view arrival : {"02,p,3,3", "04,p,3,3", "04,deposit,3,3"}) {
        write("q.csv", statement_file({arrival}));
        CHECK(of_statements("q.csv p.csv") == "p:client:2 q:client:3 ");
    }
    write("q.csv", statement_file({"01,a,1,1"}));
    CHECK(of_statements("p.csv q.csv") == "p:client:2 q:a:1 q:client:3 ");
    write("q.csv", statement_file({"20,a,1,4"}));
    CHECK(of_statements("p.csv q.csv") == "p:client:2 q (unmatched):client:3 q:a:1 q:q:3 ");
}

TEST_CASE_METHOD(Ledgers, "Two rows that name each other's account but differ in amount don't count twice") {
    write("p.csv", "Date,Party,Amount\n2024-01-01,client,10\n2024-01-02,q,-5\n");
    write("q.csv", "Date,Party,Amount\n2024-01-03,p,4\n");
    CHECK(fields("vertex,balance", std::string("balances p.csv q.csv --vertex p --vertex q") + as_statement) ==
          "p:5 q:4 ");
}

TEST_CASE_METHOD(Ledgers, "An inflow with only a date pairs with an outflow at any hour of that day") {
    write("p.csv", "Date,Party,Amount\n2024-01-01 09:00,client,10\n2024-01-02 14:00,out,-5\n2024-01-02 15:00,back,1\n");
    write("q.csv", "Date,Party,Amount\n2024-01-02,in,5\n2024-01-02,casino,-4\n2024-01-02,out,-1\n");
    CHECK(of_statements("q.csv p.csv --match-within 1d") == "casino:client:4 p:client:6 ");
}

TEST_CASE_METHOD(Ledgers, "A warning says where another row would fit a transfer as well") {
    write("p.csv", statement_file({"01,client,10,10", "02,rent,-5,5", "03,out,-5,0"}));
    write("q.csv", statement_file({"03,in,5,5"}));
    CHECK_THAT(said("p.csv q.csv --match-within 3d"), says("1 row would fit a transfer"));
    CHECK_THAT(said("p.csv q.csv --match-within 1s"), !says("would fit"));
}

TEST_CASE_METHOD(Ledgers, "An account can be named, and a warning says where the files' names may mislead") {
    write("jan.csv", statement_file({"01,client,10,10"}));
    write("feb.csv", statement_file({"20,casino,-4,6"}));
    CHECK_THAT(said("feb.csv jan.csv"), says("feb.csv has the columns of jan.csv") && says("--account name="));
    CHECK(holdings("jan.csv feb.csv --account name=main") == "casino:client:4 main:client:6 ");
    REQUIRE(run("origins jan.csv --account name=main --save s").status == 0);
    CHECK(holdings("feb.csv --resume s") == "casino:client:4 main:client:6 ");
    write("other/jan.csv", "Date,Payee,Amount\n2024-01-02,shop,-1\n");
    CHECK_THAT(said("jan.csv other/jan.csv"), says("are both the account"));
}

TEST_CASE_METHOD(Ledgers, "Where statements overlap, their rows show whether they are of one account") {
    write("a.csv", statement_file({"05,victim,100,100", "20,cafe,-5,95"}));
    write("b.csv", statement_file({"20,cafe,-5,95", "23,casino,-50,45"}));
    CHECK_THAT(said("b.csv a.csv"), says("b.csv shares 1 row with a.csv") && says("--account name=NAME --distinct"));
    CHECK(holdings("b.csv a.csv --account name=m --distinct") == "cafe:victim:5 casino:victim:50 m:victim:45 ");
    write("b.csv", statement_file({"20,cafe,-5,195", "23,casino,-50,145"}));
    CHECK_THAT(said("a.csv b.csv"), !says("warning"));

    const std::string header = "Date,Payee,Amount\n";
    write("x/s.csv", header + "2024-03-01,victim,9\n2024-03-20,shop,-1\n");
    write("y/s.csv", header + "2024-03-02,gift,7\n2024-03-22,casino,-2\n");
    CHECK_THAT(said("x/s.csv y/s.csv"), says("overlap in time and share no row"));
    write("y/s.csv", header + "2024-03-20,gift,7\n2024-03-22,casino,-2\n");
    CHECK_THAT(said("x/s.csv y/s.csv"), !says("warning"));

    write("b.csv", header + "2024-03-02,interest,1\n2024-03-20,shop,-1\n");
    CHECK_THAT(said("x/s.csv b.csv"), !says("warning"));

    write("usd.csv", "Date,Payee,Amount,Currency\n2024-03-01,a,-1,USD\n");
    write("eur.csv", "Date,Payee,Amount,Currency\n2024-03-02,a,-1,EUR\n");
    CHECK_THAT(said("usd.csv eur.csv --asset Currency"), !says("warning"));
}

TEST_CASE_METHOD(Ledgers, "What a running balance leaves open is said") {
    write("day.csv", statement_file({"02,casino,-10,0", "02,victim,10,10"}));
    CHECK_THAT(said("day.csv"), says("fit both oldest first and newest first, first on line 2"));
    write("day.csv", statement_file({"02,casino,-9,1", "02,victim,10,10"}));
    CHECK_THAT(said("day.csv"), !says("warning"));

    write("late.csv", statement_file({"10,shop,-1,49"}));
    CHECK_THAT(said("day.csv late.csv"), says("starts over a week after the input does, first on line 2 of late.csv"));
    write("late.csv", statement_file({"09,shop,-1,49"}));
    CHECK_THAT(said("day.csv late.csv"), !says("over a week"));
}

TEST_CASE_METHOD(Ledgers, "A warning says where a counterparty pays on in another file") {
    write("me.csv", statement_file({"01,victim,10,10", "02,agent,-10,0"}));
    write("more.csv", "from,to,date,amount\nagent,shop,2024-01-01,1\nagent,offshore,2024-01-02,10\n");
    CHECK_THAT(said("more.csv me.csv"),
               says("1 payment comes from a counterparty") && says(R"(from "agent" on a row of more.csv)"));
}

TEST_CASE_METHOD(Ledgers, "Revolut's negative fee is a refund, which its own row may spend") {
    write("me.csv", "Product,Started Date,Completed Date,Description,Amount,Fee,Balance\n"
                    "Current,2024-01-01,2024-01-01,client,52,2,50\nCurrent,2024-01-02,2024-01-02,shop,-52,-2,0\n");
    CHECK(holdings("me.csv --strict") == "(fees):client:2 shop:(fees):2 shop:client:50 ");
}

TEST_CASE_METHOD(Ledgers, "Another statement's fees may have both signs only where a running balance tests them") {
    write("me.csv", "Date,Payee,Amount,Fee,Balance\n2024-01-01,client,100,2,98\n2024-01-02,shop,-10,-1,87\n");
    CHECK(fields("balance", "balances me.csv --fee Fee --vertex me") == "87 ");
    CHECK_THAT(error(1, "balances me.csv --fee Fee --balance none"), says("positive and negative fees"));
}

TEST_CASE_METHOD(Ledgers, "A Bitcoin transaction that one file has twice is a repeat") {
    const std::string line =
        R"({"hash":"t","block_timestamp":9,"inputs":[],"outputs":[{"addresses":["b"],"value":3},{"addresses":["b"],"value":3}]})"
        "\n";
    write("once.json", line);
    write("twice.json", line + line);
    CHECK_THAT(said("once.json"), !says("warning"));
    CHECK_THAT(said("twice.json"), says("2 rows repeat"));
    CHECK(holdings("twice.json --distinct") == "b:b:6 ");
}

TEST_CASE_METHOD(Ledgers, "A pending transaction counts once, however many legs it has") {
    write("in.json", R"([{"txid":"u","vin":[],"vout":[{"value":7},{"value":1}],"status":{"confirmed":false}},)"
                     R"({"txid":"t","vin":[],"vout":[{"value":1}],"status":{"confirmed":true,"block_time":9}}])");
    CHECK_THAT(said("in.json"), says("leaving out 1 pending transaction,"));
}

TEST_CASE_METHOD(Ledgers, "A journal that passes for a statement gets a warning") {
    write("j.csv", "Date,Reference,Account,Debit,Credit\n2024-01-15,J1,bank,9,\n2024-01-15,J1,sales,,9\n");
    CHECK_THAT(said("j.csv"), says("as in a journal") && says("--transaction"));
    CHECK(holdings("j.csv --transaction Reference") == "bank:sales:9 ");
}

TEST_CASE_METHOD(Ledgers, "Totals are left out, and a row that may be one gets a warning") {
    const std::string rows = "Date,Description,Debit,Credit\n2024-01-01,client,,10\n2024-01-02,shop,3,\n";
    for (const char* last :
         {",Total,3,10", "2024-01-31,Total,3,10", "2024-01-31,Closing balance,,7", "End of statement"}) {
        write("me.csv", rows + last + '\n');
        CHECK(holdings("me.csv") == "me:client:7 shop:client:3 ");
    }
    write("me.csv", rows + "2024-01-31,TOTAL,2,\n");
    CHECK(holdings("me.csv") == "TOTAL:client:2 me:client:5 shop:client:3 ");
    CHECK(holdings("me.csv " + advice_in(said("me.csv"), "--where")) == "me:client:7 shop:client:3 ");
    write("j.csv", "entry,date,account,debit,credit\n1,2024-01-15,bank,9,\n,,sales,,9\n,,Total,9,9\n");
    CHECK(holdings("j.csv") == "bank:sales:9 ");
}

TEST_CASE_METHOD(Ledgers, "Where words give the direction, an unknown one stops the run") {
    for (const char* rows : {"1,bank,7,Fee\n2,shop,5,Debit\n", "1,shop,5,Debit\n2,bank,7,Fee\n"})
        CHECK_THAT(error_in(std::string("Date,Description,Amount,Type\n") + rows), says("\"Fee\"") && says("--out-if"));
}

TEST_CASE_METHOD(Ledgers, "Where statements overlap, the equal lines of one of them all count") {
    const std::string twice = "2024-01-02,cafe,-1\n2024-01-02,cafe,-1\n";
    write("1/me.csv", "Date,Party,Amount\n2024-01-01,client,5\n" + twice);
    write("2/me.csv", "Date,Party,Amount\n" + twice);
    CHECK(of_statements("1/me.csv 2/me.csv --distinct") == "cafe:client:2 me:client:3 ");
}

TEST_CASE_METHOD(Ledgers, "What has repaid an overdraft can be asked about") {
    write("me.csv", statement_file({"01,casino,-6,-6", "02,client,15,9"}));
    CHECK(of_statements("me.csv --vertex '(repaid)'") == "(repaid):client:6 ");
}

TEST_CASE_METHOD(Ledgers, "Within a block, a transaction comes after those that it spends") {
    const auto payment = [](int number) {
        const std::string before = std::to_string(number - 1), own = std::to_string(number);
        return R"({"txid":"t)" + own + R"(","vin":[{"txid":"t)" + before +
               R"(","vout":0,"prevout":{"scriptpubkey_address":"a)" + before +
               R"(","value":5}}],"vout":[{"scriptpubkey_address":"a)" + own +
               R"(","value":5}],"status":{"confirmed":true,"block_height":9,"block_time":1700000000}})"
               "\n";
    };
    write("late.json", payment(3) + payment(1) + payment(4));
    write("early.json", payment(2));
    CHECK(holdings("late.json early.json") == "a4:a0:5 ");
    CHECK(holdings("late.json early.json --coins") == "t4:0:t0:0:5 ");
    write("core.json",
          R"({"txid":"c","hash":"c","blocktime":1700000000,"vin":[{"coinbase":"00"}],"vout":[{"value":1}]})");
    CHECK_THAT(error(1, "origins late.json core.json"), says("counts bitcoins"));
}

TEST_CASE_METHOD(Ledgers, "With --sorted, transactions and days go on across chunks") {
    std::string legs = legs_file("");
    std::string swaps = swaps_file("");
    std::string statement = "time,Party,Amount,Balance\n";
    for (int i = 0; i < 12'000; ++i) {
        const auto name = [i](int step) { return "v" + std::to_string(i * step % 7); };
        const std::string id = "t" + std::to_string(i) + ",", time = std::to_string(i / 5) + ",";
        legs += id + time + name(2) + ",3\n" + id + time + name(3) + ",-2\n" + id + time + name(1) + "x,-1\n";
        swaps += id + name(1) + ",pool," + time + "2,A\n" + id + "pool," + name(1) + "," + time + "4,B\n" + id +
                 "a,b," + time + "1,A\n";
        const std::string day = std::to_string(i) + ",";
        const auto balance = [i](int more) { return std::to_string(i + more) + "\n"; };
        statement += day + "y,-1," + balance(1) + day + "x,-3," + balance(2) + day + name(1) + ",5," + balance(5);
    }
    write("legs.csv", legs);
    write("swaps.csv", swaps);
    write("me.csv", statement);
    for (const std::string& how : {std::string("legs.csv") + as_legs, std::string("legs.csv --time none") + as_legs,
                                   std::string("swaps.csv") + as_swaps, std::string("me.csv") + as_statement})
        CHECK(holdings(how + " --sorted") == holdings(how));
}
