#include "support/program.hpp"

#include <algorithm>

using namespace test;

namespace {

constexpr std::string_view tokens = "from,to,time,value,token\n"
                                    "a,m,1,5,0xAA\n"
                                    "b,m,2,1e30,DAI\n"
                                    "m,z,3,7,0xaa\n"
                                    "m,z,3,7,0xaa\n"
                                    "m,m,4,0.5,DAI\n"
                                    "a,b,5,0,NIL\n"
                                    "a,b,6,-1,DAI\n";

struct Tokens : Folder {
    Tokens() { write("in.csv", tokens); }
};

} // namespace

TEST_CASE_METHOD(Tokens, "Each asset is a network of its own, under every verb") {
    const std::string file = " in.csv --asset token --skip-bad ";
    CHECK(records("origins" + file) == "0xAA,z,m,vertex,9,0.642857142857143\n0xAA,z,a,vertex,5,0.357142857142857\n"
                                       "DAI,m,b,vertex,1000000000000000000000000000000,1\n");
    CHECK(records("balances" + file + "--vertex z") == "0xAA,z,14,14,0,0\n");
    CHECK(records("paths" + file + "--via a") == "0xAA,z,a,vertex,5,a > m > z,1 3\n");
    CHECK(records("timeline" + file + "--vertex b") == "DAI,2,0,,,0\n");
    CHECK(records("alerts" + file + "--threshold 1").empty());
    CHECK_THAT(records("origins" + file + "--select b --policy fifo"), says("0xAA,z,,other,14,1\nDAI,m,b,"));
    CHECK_THAT(records("origins" + file + "--window 2 --vertex m"), says("DAI,m,b,"));
    CHECK_THAT(run("origins" + file + "--format jsonl").out, says(R"({"asset":"0xAA","vertex":"z",)"));
}

TEST_CASE_METHOD(Tokens, "A column that is plainly an asset stops the run if it holds several") {
    CHECK_THAT(error(1, "origins in.csv --skip-bad"),
               says("line 3, column 5 (token): \"DAI\" is another asset") && says("--asset 5"));
    CHECK_THAT(records("origins in.csv --where token=0xaa"), says("z,m,vertex,9,"));
    CHECK_THAT(records("origins in.csv --asset none --skip-bad --vertex z"), says("z,b,vertex,9,"));
    write("other.csv", "from,to,time,value,Token\na,b,1,1,DAI\n");
    write("one.csv", "from,to,time,value,token\na,b,1,1,ETH\na,b,1,1,ETH\n");
    CHECK(records("origins one.csv") == "b,a,vertex,2,1\n");
    CHECK_THAT(error(1, "origins one.csv other.csv"), says("than \"ETH\" on line 2 of one.csv"));
}

TEST_CASE_METHOD(Tokens, "inspect gives each asset's totals, and how the file was read") {
    const std::string out = run("inspect in.csv --asset token --skip-bad --format jsonl").out;
    CHECK(std::ranges::count(out, '\n') == 2);
    CHECK_THAT(out, says(R"({"asset":"0xAA","rows":3,"vertices":3,"quantity":19,"born":14,"relayed":0.263157894736842,)"
                         R"("repeated":1,"self_transfers":0,"zeros":0,"first":1,"last":3,"bits":64,)"));
    CHECK_THAT(out, says(R"("repeated":0,"self_transfers":1,"zeros":0,"first":2,"last":4,"bits":128,)"));
    CHECK_THAT(
        out,
        says(
            R"("filtered":0,"skipped":1,"reasons":[{"reason":"\"value\" is negative","rows":1,"first":"line 8 of in.csv"}])"));
    CHECK_THAT(run("inspect in.csv --where token=0xAA").out,
               says("separated by commas") && says("quantity \"value\"") && says("filtered        4\n") &&
                   says("born            14\n"));
}

TEST_CASE_METHOD(Folder, "inspect measures the memory of each policy, and estimates what would be too slow") {
    const std::string stats = run("origins payments.csv --policy lrb --stats").err;
    const std::size_t start = stats.find("tracker memory:   ") + 18;
    CHECK_THAT(run("inspect payments.csv").out,
               says("lrb " + stats.substr(start, stats.find('\n', start) - start) + ','));

    // 60,000 vertices each get a part of 60,000 origins, and 8 bytes for each make 26.8 GiB.
    std::string text = with_header("");
    for (int i = 0; i < 60'000; ++i)
        text += "in" + std::to_string(i) + ",hub,1,9\nhub,out" + std::to_string(i) + ",2,1\nin0,out" +
                std::to_string(i) + ",3,1\n";
    write("hub.csv", text);
    CHECK_THAT(run("inspect hub.csv").out, says("dense about 26.") && says("sparse about 26."));
    CHECK_THAT(run("inspect hub.csv --max-memory 100k").err, says("--max-memory"));
}

TEST_CASE_METHOD(Folder, "An empty asset, any column of currencies, and one under two names are noticed too") {
    CHECK_THAT(error_in("from,to,time,value,token\na,b,1,5,\nb,c,2,3,USDT\n"), says("--asset 5"));
    CHECK_THAT(error_in("from,to,time,value,Card Currency\na,b,1,5,EUR\nb,c,2,3,USD\n"), says("--asset 5"));
    CHECK(origins_of("from,to,time,value,Amount in local currency\na,b,1,5,4\na,b,2,3,2\n") == "b,a,vertex,8,1\n");
    write("f", "from,to,time,value,currency\na,b,1,5,EUR\n");
    write("g", "from,to,time,value,ccy\na,b,2,3,USD\n");
    write("h", "from,to,time,value,Währung\na,b,2,3,EUR\n");
    CHECK_THAT(error(1, "origins f g"), says("\"USD\" is another asset than \"EUR\""));
    CHECK(records("origins f h") == "b,a,vertex,8,1\n");
    CHECK_THAT(notes_on(with_header("a,b,1,5 ETH\na,b,1,5 eth\n"), "--asset 4"), says("are different assets"));
    CHECK_THAT(notes_on("from,to,time,value,token\na,b,1,5,caf\u00e9\na,b,1,5,cafe\u0301\n", "--asset token"),
               says("two Unicode forms") && says("are different assets"));
}

TEST_CASE_METHOD(Folder, "The estimate for dense rows does not depend on the sampled origins reaching a vertex") {
    // 120,000 origins, and 60,000 vertices that hold two each.
    std::string text = with_header("");
    for (int i = 0; i < 120'000; ++i) text += "in" + std::to_string(i) + ",out" + std::to_string(i / 2) + ",1,1\n";
    write("pairs.csv", text);
    CHECK_THAT(run("inspect pairs.csv").out, says("dense about 53.6 GiB"));
}

namespace {

/// The option that a message suggests first, such as "--asset 5".
std::string asset_advised_in(const std::string& message) {
    const std::size_t start = message.find("--asset ");
    REQUIRE(start != std::string::npos);
    return message.substr(start, message.find_first_of(" \n", start + 8) - start);
}

} // namespace

TEST_CASE("The advice on tokens keeps a copy of a symbol from taking the trail") {
    const std::string headings =
        GENERATE(as<std::string>{}, "tokenSymbol,contractAddress", "symbol,token_address", "Token,Mint");
    const std::string text =
        "from,to,time,value," + headings + "\nv,t,1,500,USDT,0xaaaa\nv,t,2,1,DAI,0xcccc\nt,x,3,500,USDT,0xbbbb\n";
    const std::string right = "0xbbbb,x,t,vertex,500,1\n";
    CHECK(origins_of(text, "--vertex x " + asset_advised_in(error_in(text))) == right);

    const std::string warning = notes_on(text, "--asset 5 --quiet");
    CHECK_THAT(warning, says("two tokens are both called \"USDT\""));
    CHECK(origins_of(text, "--vertex x " + asset_advised_in(warning)) == right);
    CHECK(notes_on(text, "--asset 5 --quiet --where 'time!=3'").empty());
}

TEST_CASE("The advice on currencies names the one that goes with the amount") {
    const std::string rows = "\nv,m,1,9,USD,9,USD\nm,m,2,8,EUR,9,USD\nm,x,3,8,EUR,8,EUR\n";
    const std::string headings =
        GENERATE(as<std::string>{}, "Amount Received,Receiving Currency,Amount Paid,Payment Currency",
                 "target_amount,target_currency,source_amount,source_currency",
                 "Original amount,Original currency,Amount,Currency");
    const std::string text = "from,to,time," + headings + rows;
    CHECK(asset_advised_in(error_in(text, "--quantity 6")) == "--asset 7");
    CHECK(asset_advised_in(error_in(text, "--quantity 4")) == "--asset 5");
    CHECK(origins_of(text, "--quantity 6 --asset 7") == "USD,m,v,vertex,9,1\nEUR,x,m,vertex,8,1\n");
    CHECK(asset_advised_in(notes_on(text, "--quantity 6 --asset 5 --quiet")) == "--asset 7");
    CHECK_THAT(error_in("from,to,time,fee,Card Currency,amount,Bank Currency" + rows),
               says(R"(whichever of "Card Currency" and "Bank Currency" has the currency of "amount")"));
}

TEST_CASE("A chain's own coin has no contract, and goes by its symbol") {
    const std::string text = "from,to,time,value,tokenSymbol,contractAddress\na,b,1,5,ETH,\na,b,2,3,ETH,0xfa\n";
    CHECK(origins_of(text, asset_advised_in(error_in(text))) == "ETH,b,a,vertex,5,1\n0xfa,b,a,vertex,3,1\n");
}

TEST_CASE("A currency that no other amount claims is watched too") {
    CHECK_THAT(error_in("from,to,time,quantity,base_currency,currency\na,b,1,5,BTC,USD\na,b,2,3,ETH,USD\n"),
               says(R"(whichever of "base_currency" and "currency")"));
}

TEST_CASE_METHOD(Folder, "Each of many assets finds its own among long lists of origins, marks, groups and vertices") {
    write("in.csv", "from,to,time,amount,token\na,b,1,1,X\nc,d,1,2,Y\ne,f,1,4,Z\nd,c,2,1,Y\n");
    write("groups.csv", "a,A\nc,C\ne,E\n");
    const std::string question = "destinations in.csv --asset token --vertex d --vertex f --vertex c --vertex a ";
    CHECK(records(question + "--origin e --origin c --origin a") ==
          "Y,c,c,vertex,1,0.5,false\nY,d,c,vertex,1,0.5,false\nZ,f,e,vertex,4,1,false\n");
    CHECK_THAT(records(question + "--groups groups.csv --origin E --origin C --origin A"),
               says("Y,d,C,group,1") && says("Z,f,E,group,4"));
    CHECK(records(question + "--mark to=f --mark to=c --mark to=b") ==
          "Y,c,to=c,mark,1,1,false\nZ,f,to=f,mark,4,1,false\n");
    CHECK(records("balances in.csv --asset token --vertex d --vertex a --vertex c") ==
          "X,a,0,0,1,1\nY,d,1,2,1,0\nY,c,1,1,2,2\n");
}
