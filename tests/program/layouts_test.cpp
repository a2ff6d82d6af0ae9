#include "support/program.hpp"

#include <tuple>

using namespace test;

TEST_CASE("In a known layout, a row that moved nothing is left out and counted") {
    // Each has the ends, a time and an amount first, and then a row that worked and one that did not.
    const auto [header, worked, idle, noun] = GENERATE(table<std::string, std::string, std::string, std::string>({
        {"from,to,timeStamp,value,isError", "0", "1", "1 failed transaction"},
        {"from,to,timeStamp,value,isError,txreceipt_status", "0,", "0,0", "1 failed transaction"},
        {"from,to,timeStamp,value,isError,type", "0,call", "0,delegatecall", "1 delegate call"},
        {"From,To,Blockno,Amount,Status", "Error in Internal Txn : reverted", "Error in Main Txn : reverted",
         "1 failed"},
        {"From,To,Blockno,Value,Status,ErrCode", "Error(1),reverted", "Error(0),Out of gas", "1 failed"},
        {"From,TxTo,Blockno,Value,Status,ErrCode,Type", "0,,call", "1,Reverted,call", "1 failed"},
        {"from_address,to_address,block_number,value,receipt_status", "", "0.0", "1 failed"},
        {"from_address,to_address,block_number,value,trace_type,call_type,status", "call,call,1", "call,call,0",
         "1 failed"},
        {"from_address,to_address,block_number,value,trace_type,call_type,error", "create,,", "call,call,Out of gas",
         "1 failed"},
        {"from_address,to_address,block_number,value,trace_type,call_type", "call,call", "call,CALLCODE",
         "1 delegate call"},
        {"from_address,to_address,block_number,value,trace_type,call_type", "call,call", "call,staticcall",
         "1 static call"},
    }));
    const std::string text = header + "\nv,t,1,9," + worked + "\nt,x,2,9," + idle + "\nt,m,3,9," + worked + '\n';
    INFO(text);
    CHECK(origins_of(text) == "m,v,vertex,9,1\n");
    CHECK_THAT(notes_on(text), says("leaving out " + noun) && says("--keep-failed"));
    CHECK(origins_of(text, "--keep-failed") == "x,v,vertex,9,1\nm,t,vertex,9,1\n");
}

TEST_CASE("A column that is merely called status means nothing") {
    CHECK(origins_of("from,to,time,value,status,error\na,b,1,1,0,x\na,b,2,2,Failed,\na,b,3,4,1,\n") ==
          "b,a,vertex,7,1\n");
}

TEST_CASE("A failed transaction still pays its fee, and needs no destination without one") {
    const std::string text = "from,to,timeStamp,value,isError,fee\nv,t,1,9,0,0\nt,x,2,5,1,2\n";
    CHECK(origins_of(text, "--fee fee") == "t,v,vertex,7,1\n(fees),v,vertex,2,1\n");
    CHECK(origins_of(text, "--quantity fee") == "x,t,vertex,2,1\n");
    CHECK(origins_of(text + "t,,3,1,1,1\n") == "t,v,vertex,9,1\n");
}

TEST_CASE_METHOD(Folder, "An export with a column for each direction has its amounts in both, in the headings' unit") {
    const std::string header = "From,To,UnixTimestamp,Value_IN(ETH),Value_OUT(ETH)\n";
    const std::string text = header + "a,b,1,2.25,0\nb,b,2,1,1\nb,c,3,0,2.2\nb,c,4,0,0\n";
    CHECK(origins_of(text) == "c,a,vertex,2.2,1\nb,a,vertex,0.05,1\n");
    CHECK_THAT(error_in(header + "a,b,1,2,3\n"), says("is a second amount"));
    CHECK_THAT(error_in(header + "a,b,1,,\n"), says("is empty"));
    CHECK(origins_of("from,to,time,Value_in_USD,Value_out_USD\na,b,1,2,3\n") == "b,a,vertex,2,1\n");

    write("eth.csv", text);
    write("bnb.csv", "From,To,UnixTimestamp,Value_IN(BNB),Value_OUT(BNB)\nc,d,5,0,1\n");
    CHECK_THAT(error(1, "origins eth.csv bnb.csv"), says("is in \"BNB\"") && says("--asset 4"));
    CHECK(records("origins eth.csv bnb.csv --asset 4 --vertex d") == "BNB,d,c,vertex,1,1\n");
}

TEST_CASE_METHOD(Folder, "A state keeps --keep-failed") {
    const std::string text = "from,to,timeStamp,value,isError\nv,t,1,9,0\nt,x,2,5,1\nt,m,3,4,0\n";
    write("in.csv", text);
    REQUIRE(run("origins in.csv --keep-failed --save s").status == 0);
    write("in.csv", text + "m,z,4,1,0\n");
    CHECK(records("origins in.csv --resume s") == records("origins in.csv --keep-failed"));
    CHECK_THAT(error(1, "origins in.csv --resume s --where to!=x"), says("see --where, --distinct and --keep-failed"));
}
