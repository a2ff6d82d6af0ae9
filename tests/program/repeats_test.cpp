#include "support/program.hpp"

using namespace test;

namespace {

/// Two exports that share the payment h2.
struct Overlap : Folder {
    Overlap() {
        write("1.csv", "hash,from,to,time,amount,block\nh1,0xaa,0xab,1,10,7\nh2,0xab,0xac,2,6,8\n");
        write("2.jsonl",
              R"({"block":8,"from":"0xAB","to":"0xAC","time":2,"amount":"6.0","hash":"h2","confirmations":3})"
              "\n"
              R"({"block":8,"from":"0xAC","to":"0xad","time":2,"amount":6,"hash":"h3","confirmations":3})"
              "\n");
    }

    static constexpr std::string_view once = "0xad,0xaa,vertex,6,1\n0xab,0xaa,vertex,4,1\n";
};

} // namespace

TEST_CASE_METHOD(Overlap,
                 "Rows that repeat get a warning with their number and amount, and count once with --distinct") {
    for (const std::string way : {"", " --sorted"}) {
        const std::string warning = run("origins 1.csv 2.jsonl --quiet" + way).err;
        CHECK_THAT(warning, says("1 row repeats an earlier one in every column, with a quantity of 6;"));
        CHECK(records("origins 1.csv 2.jsonl " + advice_in(warning, "--distinct") + way) == once);
    }
    CHECK(records("origins 1.csv 2.jsonl --distinct --time none") == once);
    CHECK_THAT(run("origins 1.csv 2.jsonl --distinct").err, says("note: 1 row repeats"));
}

TEST_CASE_METHOD(Overlap, "With --distinct, a state's last rows count once too, however the inputs come again") {
    REQUIRE(run("origins 1.csv --distinct --save s").status == 0);
    CHECK(records("origins 2.jsonl --resume s --save s") == once);
    for (const std::string again : {"2.jsonl", "1.csv 2.jsonl"}) CHECK(records("origins --resume s " + again) == once);
}

TEST_CASE("Rows that differ in any column are no repeats") {
    const std::string header = "from,to,time,amount,x,y\n";
    for (const std::string second :
         {"a,b,1,5,p,", "a,b,1,5,,q", "a,b,1,5,q,p", "a,b,1,5,pq,", "a,b,2,5,p,q", "a,b,1,50,p,q", "c,b,1,5,p,q"})
        CHECK_THAT(notes_on((header + "a,b,1,5,p,q\n").append(second)), !says("repeat"));
}

TEST_CASE("A repeated row's fee goes with it, and equal fees of different rows stay") {
    const std::string text = "from,to,time,amount,fee\na,b,1,5,1\na,c,1,5,1\na,c,1,0,1\na,b,1,5,1\n";
    CHECK(origins_of(text, "--fee fee --distinct") == "b,a,vertex,5,1\nc,a,vertex,5,1\n(fees),a,vertex,3,1\n");
    CHECK_THAT(notes_on(text, "--fee fee"), says("1 row repeats") && says("quantity of 6;"));
}

TEST_CASE("Repeats are found among many rows of one time, across chunks and by asset") {
    std::string text = "from,to,time,amount,token\n";
    for (int i = 0; i < 70'000; ++i)
        text += "a,b,1," + std::to_string(1 + (i % 35'000)) + (i % 2 == 0 ? ",X\n" : ",Y\n");
    CHECK(origins_of(text, "--asset token --distinct --sorted") ==
          "X,b,a,vertex,306250000,1\nY,b,a,vertex,306267500,1\n");
    CHECK_THAT(notes_on(text, "--asset token"), says("17500 rows repeat") && says("306267500 in \"Y\""));
}
