#include "support/program.hpp"
#include "support/streams.hpp"

#include <fmt/format.h>

using namespace test;

#if defined(TINPROV_HAS_D3) && defined(TINPROV_HAS_OPENSSL)
namespace {

struct Browser : Folder {
    Browser() { std::filesystem::copy(source_folder() / "examples/books", path()); }

    /// What browser/reader.js sees of a report, in a window of that width.
    [[nodiscard]] std::string view(const std::string& arguments, const std::string& activities = "read",
                                   int width = 400) const {
        const Outcome made = run("report -o page.html " + arguments);
        INFO(made.err);
        REQUIRE(made.status == 0);
        const Outcome seen = shell(fmt::format("timeout 600 node '{}/tests/browser/reader.js' page.html {} {}",
                                               source_folder().string(), width, activities));
        INFO(seen.out << seen.err);
        REQUIRE(seen.status == 0);
        return seen.out;
    }

    [[nodiscard]] bool is_there() const {
        if (shell("command -v chromium && command -v node && command -v pdftotext").status == 0) return true;
        WARN("Without chromium, node and pdftotext, the page is not opened.");
        return false;
    }
};

std::string wallet(int number) { return fmt::format("0x{:040x}", number); }

/// A thief spreads 9,000 over 30 mules. Each pays 150 to a wallet, 60 to an exchange, and 30 to each of three payees.
void write_theft(const Folder& folder) {
    std::string rows = "time,hash,from,to,Value_in_USD\n";
    int number = 0;
    const auto pay = [&](const std::string& from, const std::string& to, int amount) {
        ++number;
        rows += fmt::format("{},=h{},{},{},{}\n", 1'700'000'000 + number, number, from, to, amount);
    };
    pay("victim", "thief", 9000);
    for (int mule = 1; mule <= 30; ++mule) {
        pay("thief", wallet(mule), 300);
        pay(wallet(mule), wallet(999), 150);
        pay(wallet(mule), mule % 2 == 0 ? "hot-1" : "hot-2", 60);
        for (int i = 0; i < 3; ++i) pay(wallet(mule), fmt::format("payee-{}", (3 * mule) + i), 30);
    }
    folder.write("theft.csv", rows);
    folder.write("labels.csv", "vertex,label\nhot-1,Exchange\nhot-2,Exchange\n");
}

std::string theft_question() { return "theft.csv --origin victim --labels labels.csv --terminal " + wallet(999); }

} // namespace

TEST_CASE_METHOD(Browser, "A report shows a vertex's past, and answers the pointer") {
    if (!is_there()) return;
    CHECK_THAT(view("payments.csv --vertex offshore --threshold 3000", "read point"),
               says("h1: Origins of what offshore holds\n") &&
                   says("offshore holds 7750 from 3 origins. In all it has received 7750.\n") &&
                   says("The largest part is from victim-a: 4390 (56.6%). At least 3599.5 of that is certain") &&
                   says("last: At 2024-03-04 08:20:00: 7750\nfirst: At 2024-03-04 08:00:00: 4000\n") &&
                   says("rightmost: At 2024-03-04 08:20:00: 7750\none left: At 2024-03-04 08:00:00: 4000\n") &&
                   says("by name: employer\n") &&
                   says(".citations: 8|2024-03-03 09:00:00|employer|mule-1|1500|910\n") &&
                   says(".command: tinprov report -o page.html payments.csv --vertex offshore --threshold 3000\n") &&
                   says(".band: 3\n.arrow: 7\n.arrow.back: 0\n.dot: 4\n.policies tbody tr: 3\noverflows: false"));
    CHECK_THAT(view("payments.csv --vertex offshore --budget 2"), says("unknownforgotten: it could be any origin"));
}

TEST_CASE_METHOD(Browser, "A report follows an origin round a cycle, and a hostile name stays text") {
    if (!is_there()) return;
    const std::string name = "</script><img src=x onerror=document.write(1)><!--" + std::string(200, 'w');
    write("in.csv", with_header("a," + name + ",1,9\n" + name + ",b,2,5\nb,a,3,2\n"));
    CHECK_THAT(view("in.csv --origin a"), says("h1: Destinations of a\n") && says(".parties: " + name) &&
                                              says("img: 0\n.band: 3\n.arrow: 3\n.arrow.back: 1\n") &&
                                              says("overflows: false\nclipped tables: 0"));
}

TEST_CASE_METHOD(Browser, "A report opens with how much is where, by label, and how certain that is") {
    if (!is_there()) return;
    write_theft(*this);
    CHECK_THAT(view(theft_question()),
               says("At the end of the records, 9000 USD that came from victim is with 93 holders.\n") &&
                   says("The label with most is Exchange: 1800 USD (20.0%). That is so under any policy.\n") &&
                   says("4500 USD (50.0%) is at 1 terminal. A terminal is only where the tracing stops") &&
                   says(".finding: Exchange2 holders|1800|20.0%|1800|1800\n") &&
                   says(".finding: 88 more holders with no label|2640|29.3%||\n") &&
                   says("They look like seconds since 1970") &&
                   says(".citations: 2|2023-11-14 22:13:21Z|victim|thief|") && says(".axis-title: Held, USD\n") &&
                   says("overflows: false\nclipped tables: 0"));
}

TEST_CASE_METHOD(Browser, "Each amount in a diagram opens its own rows, which can be copied and downloaded") {
    if (!is_there()) return;
    write_theft(*this);
    const int width = GENERATE(400, 1100);
    CHECK_THAT(
        view(theft_question(), "cite select arrows", width),
        says("chosen: The rows of the routes to " + wallet(999) + " (4500 USD)\n") &&
            says("coverage: 25 of 61 arrows are drawn") && says("that are not drawn carried 2700 USD.\n") &&
            says("copied: file,line,time,source,source_label,destination,destination_label,asset,quantity,traced,"
                 "reference\ntheft.csv,2,1700000001,victim,,thief,,USD,9000,4500,'=h1\n") &&
            says("download is the same: true\nselected: [" + wallet(999) + "]\n") && says(" clicked, 0 wrong") &&
            !says("arrows: 0 clicked"));
}

TEST_CASE_METHOD(Browser, "A report works by keyboard alone, and on paper") {
    if (!is_there()) return;
    write_theft(*this);
    CHECK_THAT(view(theft_question(), "keys print", 1100),
               says("copied by key: " + wallet(999) + "\n") && says("(4500 USD), with the focus on select\n") &&
                   says("outline: solid\nby space: The rows from ") &&
                   says("unfolded: 1, with the focus on button\n") &&
                   says("several pages of payees: true\nof those without headings: 0\nprinted payees: 90\n") &&
                   says("printed hints: 0\n"));
}

TEST_CASE_METHOD(Browser, "A report cites the rows that trace does, under its own policy") {
    if (!is_there()) return;
    std::filesystem::copy(source_folder() / "examples/account.csv", path());
    CHECK_THAT(view("account.csv --origin client --policy proportional"),
               says("This page assumes proportional") &&
                   says(".citations: 4|2024-05-06 00:00:00|account|dealer|6000|4285.71|car\n"));
    CHECK_THAT(view("account.csv --origin client --show time,reference"),
               says("|account|dealer|6000|2000|2024-05-06|car\n"));
}

TEST_CASE_METHOD(Browser, "A report draws swaps, transactions and transfers in transit as events") {
    if (!is_there()) return;
    CHECK_THAT(view("swaps.csv --swaps tx --origin victim"), says(".node.event: the swap at 2024-04-01 10:20:00") &&
                                                                 says("|thief|swap|USDC|9000|6000|t3\n") &&
                                                                 says("|swap|thief|WETH|3|2|t3\n"));
    CHECK_THAT(view("journal.csv --vertex wages"), says(".node.event: the transaction at 2024-02-01"));
    CHECK_THAT(view("trust.csv office.csv private.csv --match-within 3d --origin 'Client A'"),
               says(".node.event: the transfer in transit at 2024-06-06") &&
                   says(".node.event: the transfer in transit at 2024-06-18") && says(".arrow: 9\n.arrow.back: 0\n") &&
                   says(".parties: (in transit)|0|0.0%|21\u202F000|"));
}

TEST_CASE_METHOD(Browser, "A report names each of its assets at the top, and in every heading") {
    if (!is_there()) return;
    write("in.csv", "source,destination,time,quantity,token\na,b,1,5,DAI\na,b,2,0.123456789012345678,WETH\n");
    CHECK_THAT(view("in.csv --asset token --vertex b"),
               says("about 2 assets, whose amounts are never added up: DAI, WETH.") && says("b holds 5 DAI from") &&
                   says("b holds 0.1234\u2026 WETH from") && says(".parties: a|0.123456789012345678|") &&
                   says("h2: The routes: DAI\n") && says("h2: The routes: WETH\n") &&
                   says(".axis-title: Held, WETH\n"));
}

TEST_CASE_METHOD(Browser, "A report keeps the largest alerts on its own routes, and no others") {
    if (!is_there()) return;
    std::string rows = "stranger,hub,0,900000\nhub,elsewhere,1,900000\n";
    for (int i = 0; i < 5000; ++i) {
        const int amount = i == 1233 ? 777 : 100 + (i % 7);
        rows += fmt::format("victim,thief,{0},{1}\nthief,m{2},{0},{1}\n", i + 2, amount, i);
    }
    write("in.csv", with_header(rows));
    CHECK_THAT(view("in.csv --origin victim --threshold 50"),
               says("routes above have 5000,") && says("The whole network has 5001. The largest 2000") &&
                   says(".alerts: 1235|m1233|777|1|victim\n") && says(".dot: 2000\n") && !says("elsewhere"));
}

TEST_CASE_METHOD(Folder, "A report has the checksum of its input, be that a pipe, and needs one subject") {
    REQUIRE(shell("cat payments.csv | tinprov report - --vertex mule-1 -o page.html").status == 0);
    CHECK_THAT(read("page.html"), says(shell("sha256sum payments.csv").out.substr(0, 64)));
    CHECK_THAT(run("report payments.csv -o page.html").err, says("one vertex or origin"));
    CHECK_THAT(run("report payments.csv --vertex shop").err, says("--output is required"));
    CHECK_THAT(run("report payments.csv --origin saver --window 2 -o page.html").err, says("leave out --window"));
}

TEST_CASE_METHOD(Folder, "A report gives the page a number for an amount that a table rounds to nothing") {
    write("in.csv", with_header("a,b,1,1\nc,b,2,999\nb,d,3,1\n"));
    REQUIRE(run("report in.csv --origin a --policy proportional -o page.html").status == 0);
    CHECK_THAT(read("page.html"), says(R"("held":"0.001")") && !says("u003c0.01"));
}

TEST_CASE_METHOD(Folder, "A report takes a heading's currency for its unit, and no other word in capitals") {
    const auto [heading, unit] = GENERATE(table<std::string, std::string>(
        {{"Amount EUR", "\"EUR\""}, {"amount_USDT", "\"USDT\""}, {"Paid OUT", "null"}, {"Amount (NET)", "null"}}));
    write("in.csv", "from,to,time," + heading + "\na,b,1,1\n");
    REQUIRE(run("report in.csv --origin a --quantity 4 -o page.html").status == 0);
    CHECK_THAT(read("page.html"), says(R"("unit":)" + unit));
}

TEST_CASE_METHOD(Folder, "A report adds up the parties that it does not list") {
    std::string rows;
    for (int i = 1; i <= 20; ++i) rows += fmt::format("payer{0},shop,{0},{0}\n", i);
    write("in.csv", with_header(rows + "shop,bank,21,1\n"));
    REQUIRE(run("report in.csv --vertex shop --top 3 -o page.html").status == 0);
    CHECK_THAT(read("page.html"), says(R"("unlisted":13,"rest":["90","91","90","91","90","91",)") &&
                                      says(R"("wholes":["209","210","209","209","209","209","209"])"));
}

TEST_CASE_METHOD(Folder, "A report that skips the rows that cannot reach its vertex finds what all rows give") {
    Dice dice(Catch::rngSeed());
    std::vector<std::int64_t> balances(300);
    std::string rows;
    for (int time = 0; time < 3000; ++time) {
        const std::uint32_t source = dice.below(balances.size());
        const std::uint32_t destination = time % 100 == 0 ? 0 : dice.below(balances.size());
        const bool mints = balances[source] == 0;
        const std::int64_t quantity = dice.between(1, mints ? 100 : balances[source]);
        balances[source] -= mints ? 0 : quantity;
        balances[destination] += quantity;
        rows += fmt::format("{}{},v{},{},{}\n", mints ? 'm' : 'v', mints ? source % 3 : source, destination, time,
                            quantity);
    }
    write("in.csv", with_header(rows));
    const auto findings = [&](const std::string& options) {
        REQUIRE(
            run("report in.csv --vertex v0 --terminal m0 --terminal m1 --terminal m2 -o page.html " + options).status ==
            0);
        const std::string page = read("page.html");
        return page.substr(0, page.find(R"("command":)"));
    };
    for (const std::string policy : {"--policy fifo", "--policy mrb --at 2000", "--policy proportional"})
        CHECK(findings(policy) == findings(policy + " --strict")); // That must look at every row.
}

TEST_CASE_METHOD(Folder, "A report that runs out of memory counts the rows that it has skipped") {
    std::string rows;
    for (int i = 0; i < 20'000; ++i) rows += "far,away,1,1\n";
    for (int i = 0; i < 20'000; ++i) rows += fmt::format("payer{},shop,2,1\n", i);
    write("in.csv", with_header(rows));
    const std::string message = run("report in.csv --vertex shop --max-memory 8M -o page.html").err;
    REQUIRE_THAT(message, says("error: after ") && says("a report tracks every policy"));
    CHECK(std::stoi(message.substr(message.find("error: after ") + 13)) >= 20'000);
}

TEST_CASE_METHOD(Folder, "A report starts when something is first held, and says why nothing is") {
    const auto page = [&](const std::string& arguments) {
        REQUIRE(run("report payments.csv -o page.html " + arguments).status == 0);
        return read("page.html");
    };
    write("opening.csv", "shop,1000\n");
    CHECK_THAT(page("--vertex shop --opening opening.csv"),
               says(R"("points":[{"time":"2024-03-01T09:00:00","whole":"1000")"));
    CHECK_THAT(page("--origin victim-b --terminal offshore --opening opening.csv"),
               says(R"("points":[{"time":"2024-03-01T11:40:00")") && says(R"("terminal":{"count":1,"held":"2450")"));
    CHECK_THAT(page("--vertex employer"), says("it only sent"));
}
#else
TEST_CASE_METHOD(Folder, "Without D3 or OpenSSL, report names the package to install") {
    const Outcome outcome = run("report payments.csv --vertex shop -o page.html");
    CHECK(outcome.status == 2);
    CHECK(!std::filesystem::exists(path() / "page.html"));
#ifndef TINPROV_HAS_D3
    CHECK_THAT(outcome.err, says("node-d3"));
#endif
#ifndef TINPROV_HAS_OPENSSL
    CHECK_THAT(outcome.err, says("libssl-dev"));
#endif
}
#endif
