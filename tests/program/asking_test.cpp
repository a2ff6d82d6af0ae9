// Ways to narrow a question: by hops, labels, comparisons and spans.
#include "support/program.hpp"

using namespace test;

TEST_CASE("Exposure is split by hops, or made direct") {
    const std::string rows = with_header("a,m,1,5\nm,x,2,4\na,x,3,1\n");
    CHECK(origins_of(rows, "--vertex x --by hops") == "x,a,vertex,4,0.8,2\nx,a,vertex,1,0.2,1\n");
    CHECK(origins_of(rows, "--vertex x --direct") == "x,m,vertex,4,0.8\nx,a,vertex,1,0.2\n");
}

TEST_CASE("An empty answer by hops speaks of origins only if some were given") {
    const std::string rows = with_header("a,m,1,5\nb,x,2,4\n");
    CHECK_THAT(notes_on(rows, "--vertex a --by hops"), says("hold nothing at that time"));
    CHECK_THAT(notes_on(rows, "--vertex x --origin a --by hops"), says("nothing of those origins"));
}

TEST_CASE("A file of trips gets a note that passengers are relayed") {
    const std::string trips = "tpep_pickup_datetime,PULocationID,DOLocationID,passenger_count\n"
                              "2019-01-01 00:00:00,1,2,3\n2019-01-01 00:10:00,2,3,1\n";
    CHECK_THAT(notes_on(trips), says("--direct"));
    CHECK_THAT(notes_on(trips, "--direct"), !says("--direct"));
    CHECK_THAT(notes_on(trips, "--direct --received"), says("ends where it began"));
}

TEST_CASE_METHOD(Folder, "A label stands for its vertices") {
    write("in.csv", with_header("a,x1,1,5\na,x2,2,3\nx1,y,3,2\n"));
    write("labels.csv", "a,Thief\nx1,Exchange 1\nx2,Exchange 2\n");
    const std::string ask = "destinations in.csv --labels labels.csv --origin label=Thief ";
    CHECK(records(ask + "--terminal label~Exchange --terminals-only") ==
          "x1,Exchange 1,a,Thief,vertex,5,0.625,true\nx2,Exchange 2,a,Thief,vertex,3,0.375,true\n");
    CHECK(records(ask + "--terminal label~Exchange --sorted") == records(ask + "--terminal x1 --terminal x2"));
    CHECK_THAT(error(1, ask + "--vertex label~Bank"), says("Bank"));
}

TEST_CASE("Marks can share a short name") {
    const std::string rows = with_header("a,x,1,5\nb,x,2,3\n");
    const std::string marks = "--mark source=a --mark source=b --mark-name ";
    CHECK(origins_of(rows, marks + "theft") == "x,theft,mark,8,1\n");
    CHECK(origins_of(rows, marks + "one --mark-name two") == "x,one,mark,5,0.625\nx,two,mark,3,0.375\n");
}

TEST_CASE("A test compares numbers and times by value") {
    const std::string rows = with_header("a,x,2024-01-09,9\nb,x,2024-01-10,10.0\nc,x,2024-01-10T01:00:00+02:00,100\n");
    CHECK(origins_of(rows, "--where 'quantity<10'") == "x,a,vertex,9,1\n");
    CHECK(origins_of(rows, "--where 'quantity>10'") == "x,c,vertex,100,1\n");
    CHECK(origins_of(rows, "--where 'quantity>=10' --where 'quantity<=10'") == "x,b,vertex,10,1\n");
    CHECK(origins_of(rows, "--where 'time>=2024-01-10'") == "x,b,vertex,10,1\n");
}

TEST_CASE_METHOD(Folder, "A fee can be the product of two columns") {
    write("in.csv", "from,to,time,amount,gas,price\na,b,1,10,21000,0.00002\nb,c,2,1,,\n");
    CHECK(records("origins in.csv --fee 'gas*price' --vertex '(fees)'") == "(fees),a,vertex,0.42,1\n");
    write("in.csv", "from,to,time,amount,gas,price\na,b,1,10,3,1234567890123456789.000000001\n");
    CHECK(records("origins in.csv --fee 'gas*price' --vertex '(fees)'") ==
          "(fees),a,vertex,3703703670370370367.000000003,1\n");
}

TEST_CASE_METHOD(Folder, "A timeline gives what arrived in each month") {
    write("in.csv", with_header("a,x,2024-01-15,5\nx,y,2024-01-20,5\nb,x,2024-02-29,3\nb,x,2024-03-01,1\n"));
    CHECK(records("timeline in.csv --vertex x --received --every 1mo --start 2024-01-01") ==
          "2024-01-01T00:00:00,0,,,0\n2024-02-01T00:00:00,0,a,vertex,5\n2024-03-01T00:00:00,4,b,vertex,4\n");
    CHECK_THAT(run("timeline in.csv --vertex x --received --every 1mo").err, says("counts with the month before"));
    CHECK(records("timeline in.csv --vertex x --received --every 1mo --start 2024-01-31T23:59:59 --at 2024-03-10") ==
          "2024-01-31T23:59:59,0,,,0\n2024-02-29T23:59:59,3,b,vertex,3\n2024-03-10T00:00:00,4,b,vertex,1\n");
    CHECK_THAT(error(2, "timeline in.csv --vertex x --every 1month"), says("mo or y"));
}

TEST_CASE_METHOD(Folder, "A table keeps the input's decimals under proportional selection") {
    write("in.csv", with_header("a,m,1,1000000.0001\nb,m,2,2000000.0002\nm,x,3,1000000\n"));
    CHECK_THAT(run("origins in.csv --vertex x --policy proportional").out, says(" 333333.3333 "));
}

TEST_CASE("A test compares a time that is in two columns") {
    CHECK(origins_of("from,to,Date,Time,amount\na,x,2024-01-01,10:00,1\nb,x,2024-01-01,13:00,2\n",
                     "--time Date+Time --where 'time>2024-01-01T12:00'") == "x,b,vertex,2,1\n");
}

TEST_CASE("A test does not guess a decimal point in a file with decimal commas") {
    const std::string rows = "from,to,time,amount,n\na,x,1,\"1,5\",1.500\nb,x,2,\"2,5\",900\n";
    CHECK_THAT(error_in(rows, "--where 'n<1000'"), says("--decimal-mark comma"));
    CHECK(origins_of(rows, "--where 'n<1000' --decimal-mark comma") == "x,b,vertex,2.5,1\n");
}

TEST_CASE_METHOD(Folder, "A product of gas is not tested by one factor, nor charged in tokens in silence") {
    write("in.csv", "from,to,time,amount,gas,price,tokenSymbol\na,b,1,100,2,10,USDT\n");
    CHECK_THAT(error(2, "balances in.csv --fee 'gas*price' --where 'fee>5'"), says("the fee is a product"));
    CHECK_THAT(run("balances in.csv --fee 'gas*price'").err, says("gas is paid in the chain's own coin"));
}

TEST_CASE_METHOD(Folder, "A mark or a label with a vertex's name gets a warning") {
    CHECK_THAT(run("origins payments.csv --mark source=victim-a --mark-name shop").err, says("also a vertex's name"));
    write("labels.csv", "saver,shop\n");
    CHECK_THAT(run("balances payments.csv --labels labels.csv --by label").err, says("both a label and a vertex"));
}

TEST_CASE_METHOD(Folder, "A state that forgets origins cannot be traced") {
    write("first.csv", with_header("a,b,1,10\n"));
    write("next.csv", with_header("b,c,2,3\n"));
    const std::string limit = GENERATE(as<std::string>(), "--window 1", "--budget 2");
    REQUIRE(run("origins first.csv --save state " + limit).status == 0);
    CHECK_THAT(error(2, "trace next.csv --resume state --origin a"), says("cannot be traced"));
}

TEST_CASE_METHOD(Folder, "Advice names no pipe, since a pipe cannot be read again") {
    const std::string command = GENERATE(as<std::string>(), "cat payments.csv | tinprov origins /dev/fd/0",
                                         "mkfifo fifo; cat payments.csv >fifo & tinprov origins fifo",
                                         "echo shop | tinprov origins payments.csv --terminal @/dev/stdin");
    CHECK_THAT(shell(command + " --vertex employer").err,
               says("--origin employer") && !says("/dev/") && !says("destinations fifo"));
}

TEST_CASE("An empty answer does not advise --received where that is given") {
    CHECK_THAT(notes_on(with_header("a,b,1,1\nc,d,2,1\n"), "--vertex b --origin c --received"),
               says("have received nothing of that origin") && !says("--received"));
}
