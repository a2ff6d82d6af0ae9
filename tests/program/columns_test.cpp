#include "support/program.hpp"

using namespace test;

TEST_CASE("The usual headers are recognised in any spelling, and the choice is said") {
    const auto header =
        GENERATE(as<std::string>{}, "SENDER,Receiver,Date,Amount", "from_address,to_address,block_timestamp,value",
                 "PULocationID,DOLocationID,tpep_pickup_datetime,passenger_count", "SrcAddr,DstAddr,StartTime,TotBytes",
                 "From,To,DateTime (UTC),Value_in_USD");
    CHECK(origins_of(header + "\na,b,1,7\n") == "b,a,vertex,7,1\n");
    CHECK_THAT(notes_on(header + "\na,b,1,7\n"), says('"' + header.substr(0, header.find(',')) + "\" as the source"));
}

TEST_CASE("A lesser candidate is named when it is passed over, and two equal ones are never chosen between") {
    CHECK_THAT(notes_on("from,to,block_number,timestamp,value\na,b,1,1,1\n"),
               says("\"timestamp\" as the time (not \"block_number\")"));
    CHECK_THAT(error_in("from,to,time,TotBytes,SrcBytes\n"),
               says("more than one column fits; give --quantity") && says("4 \"TotBytes\", 5 \"SrcBytes\""));
    CHECK_THAT(error_in("Account,Account,time,amount\n"), says("--source") && says("1 \"Account\", 2 \"Account\""));
    CHECK_THAT(error_in("a,a,time,amount\n", "--source a"), says("1 \"a\", 2 \"a\""));
    CHECK_THAT(error_in("from,to,amount\na,b,1\n"), says("give --time none, or"));
}

TEST_CASE("Of Etherscan's two columns for one time, the number is taken") {
    CHECK_THAT(notes_on("UnixTimestamp,DateTime,from,to,value\n1,1970-01-01 00:00:01,a,b,1\n"),
               says(R"("UnixTimestamp" as the time (not "DateTime"))"));
}

TEST_CASE("Columns are given by name, by position or as none") {
    CHECK(origins_of("Account,Account,time,amount\nb,a,1,7\n", "--source 2 --destination 1") == "b,a,vertex,7,1\n");
    CHECK(origins_of("P,Q\na,b\nb,c\n", "--source p --destination Q --time none --quantity none") ==
          "c,a,vertex,1,1\n");
    CHECK_THAT(error_in(with_header(""), "--time when"), says("no column is named \"when\""));
    CHECK_THAT(error_in(with_header(""), "--time 4"), says("both the time and the quantity"));
    CHECK_THAT(error_in(with_header(""), "--time 5"), says("there is no column 5"));
    CHECK_THAT(error_in(with_header(""), "--source destination"), says("both the source and the destination"));
    CHECK_THAT(error_in("1 2 3 4\n", "--time 1 --quantity 4"), says("column 1 cannot hold both names and times"));
}

TEST_CASE("A first row of data is not lost as a header") {
    const std::string by_position = "--source 2 --destination 1 --time 4 --quantity 3";
    CHECK(origins_of("b,a,7,1\n", by_position) == "b,a,vertex,7,1\n");
    CHECK(origins_of("p,q,r,s\nb,a,7,1\n", by_position) == "b,a,vertex,7,1\n");
    CHECK(origins_of("target,source,7,1\n", by_position) == "target,source,vertex,7,1\n");
    CHECK(origins_of("1,2,3,4\nb,a,7,1\n", by_position + " --header yes") == "b,a,vertex,7,1\n");
    CHECK_THAT(error_in("b,a,seven,1\n", by_position), says("line 1, column 3: \"seven\""));
    CHECK_THAT(error_in("a,b,1,7\n"), says("there is no header to name the time"));
}

TEST_CASE("In a table of words alone, the header must show or be given") {
    const std::string counting = "--time none --quantity none";
    CHECK(origins_of("a,b\nb,c\n", counting) == "c,a,vertex,1,1\n");
    CHECK_THAT(error_in("who,whom\na,b\n", counting), says("--header yes or --header no"));
    CHECK_THAT(origins_of("who,whom\na,b\n", counting + " --header no"), says("whom,who,"));
}

TEST_CASE("A date and a time of day may stand in two columns") {
    const std::string rows = "m,z,13/01/2019,10:00,1\na,m,13/01/2019,9:30,1\nb,m,14/01/2019,8:00,1\n";
    CHECK(origins_of("from,to,Date,Time,amount\n" + rows, "--vertex z") == "z,a,vertex,1,1\n");
    CHECK(origins_of("from,to,day,hour,amount\n" + rows, "--vertex z --time day+hour") == "z,a,vertex,1,1\n");
    CHECK_THAT(error_in("from,to,day,time,amount\n" + rows), says("is a time of day with no date"));
}

TEST_CASE_METHOD(Folder, "Side tables and lists are read like any other file") {
    write("in.csv", with_header("0xAB,m,1,1\nZoë,m,1,3\n"));
    write("groups.txt", "Groups of senders\nvertex\tgroup\r\n0xab\tOld, big\r\nZo\xEB\tnew\r\n");
    CHECK(records("origins in.csv --groups groups.txt") == "m,new,group,3,0.75\nm,\"Old, big\",group,1,0.25\n");
    CHECK(shell("echo m | gzip >list.gz").status == 0);
    CHECK(records("balances in.csv --vertex @list.gz") == "m,4,4,0,0\n");
}

TEST_CASE("A test may name a column by its role, unless a column has that name") {
    CHECK(origins_of("from,to,time,amount\na,b,1,5\nb,c,2,3\n", "--mark source=b --where quantity!=5") ==
          "c,source=b,mark,3,1\n");
    CHECK(origins_of("from,to,time,amount,source\na,b,1,5,b\nb,c,2,3,x\n", "--source from --where source=b") ==
          "b,a,vertex,5,1\n");
    CHECK_THAT(error_in(with_header("a,b,1,5\n"), "--where asset=x"), says("no column is named \"asset\""));
}
