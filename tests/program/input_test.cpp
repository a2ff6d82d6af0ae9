#include "support/program.hpp"

using namespace test;

namespace {

std::string origins_of(std::string_view text, const std::string& options = "") {
    const Folder folder;
    folder.write("in.csv", text);
    return folder.records("origins in.csv " + options);
}

std::string error_in(std::string_view text, const std::string& options = "") {
    const Folder folder;
    folder.write("in.csv", text);
    return folder.error(1, "origins in.csv " + options);
}

} // namespace

TEST_CASE("Line ends, a byte-order mark, quotes, padding and empty rows do not change the answer") {
    const auto text =
        GENERATE(as<std::string>{}, "source,destination,time,quantity\na,b,1,2.50\n",
                 "source,destination,time,quantity\r\na,b,1,2.5\r\n", "source,destination,time,quantity\ra,b,1,25e-1",
                 "\xEF\xBB\xBF\"Source\",\"DESTINATION\",time,quantity\n\n,,,\n\"a\", \" b\" ,\"1\",\"+2.5\"",
                 "Amount,note,To,Timestamp,From\n 2.5 ,\"x,\n\"\"y\"\"\",b\t,1,a\n");
    CHECK(origins_of(text) == "b,a,vertex,2.5,1\n");
}

TEST_CASE("A record is read the same wherever the reader's buffer ends") {
    const std::string start = "note,source,destination,time,quantity\r\n";
    const std::string rest = ",a,b,1,1\r\n\"\"\"\r\n\",\"c\"\"\" ,b,2,2\r\nx,a,b,3,oops";
    for (std::size_t shift = 0; shift <= rest.size(); ++shift) {
        const std::string text = std::string(start).append((1U << 18U) - start.size() - shift, 'x').append(rest);
        CHECK_THAT(error_in(text), says("line 5, column 5"));
        CHECK(origins_of(text.substr(0, text.size() - 4) + "1") == "b,a,vertex,2,0.5\nb,\"c\"\"\",vertex,2,0.5\n");
    }
}

TEST_CASE("Standard input is read like a file") {
    const Folder folder;
    CHECK(folder.records("origins - < payments.csv") == folder.records("origins payments.csv"));
}

TEST_CASE("Columns are given by name, by position or as none, and a first row of data is not lost") {
    const std::string by_position = "--source 2 --destination 1 --time 4 --quantity 3";
    CHECK(origins_of("b,a,7,1\n", by_position) == "b,a,vertex,7,1\n");
    CHECK(origins_of("p,q,r,s\nb,a,7,1\n", by_position) == "b,a,vertex,7,1\n");
    CHECK_THAT(error_in("b,a,seven,1\n", by_position), says("line 1, column 3: \"seven\""));
    CHECK(origins_of("P,Q\na,b\nb,c\n", "--source p --destination Q --time none --quantity none") ==
          "c,a,vertex,1,1\n");
    CHECK_THAT(error_in("from,to,time,amount,value\n"), says("more than one column fits; give --quantity"));
    CHECK_THAT(error_in("a,a,time,amount\n", "--source a"), says("1 \"a\", 2 \"a\""));
    CHECK_THAT(error_in(with_header(""), "--time when"), says("no column is named \"when\""));
    CHECK_THAT(error_in(with_header(""), "--time 5"), says("there is no column 5"));
    CHECK_THAT(error_in(with_header(""), "--source destination"), says("both the source and the destination"));
}

TEST_CASE("Rows are sorted by time, equal times keep their order, and a file that runs newest first is turned") {
    CHECK(origins_of(with_header("m,z,10,1\nb,m,9.5,1\na,m,9.5,1\nc,m,11,1\n"), "--vertex z") == "z,b,vertex,1,1\n");
    CHECK(origins_of(with_header("m,z,10,1\nb,m,9.5,1\na,m,9.5,1\n"), "--vertex z") == "z,a,vertex,1,1\n");
    CHECK(origins_of(with_header("m,z,-1.25,1\nb,m,-1.5,1\na,m,-1,1\n"), "--vertex z") == "z,b,vertex,1,1\n");
}

TEST_CASE("Offsets and fractions of a second order ISO times, and --at is inclusive") {
    const std::string text =
        with_header("a,m,2020-02-29T23:30:00.5-01:00,1\nb,m,2020-03-01 00:30:00.25Z,2\nc,m,2020-03-01T05:00+0530,4\n");
    CHECK(origins_of(text, "--at 2020-03-01T00:30:00.249") == "m,c,vertex,4,1\n");
    CHECK_THAT(origins_of(text, "--at 2020-03-01T01:30:00.25+01"), says("m,b,") && !says("m,a,"));
    CHECK_THAT(error_in(text, "--at 5"), says("--at is a number, but each time in in.csv is a date with an offset"));
}

TEST_CASE("Amounts keep every digit, as the unit gets finer and the sum outgrows 64 bits") {
    const std::string most = "115792089237316195423570985008687907853269984665640564039457584007913129639935";
    CHECK(origins_of(with_header("a,m,1,0.1\nb,m,1,0.2\nm,z,2,0.3\n"), "--vertex m").empty());
    CHECK(origins_of(with_header("a,m,1,9223372036854775807\na,m,1,1\n")) == "m,a,vertex,9223372036854775808,1\n");
    CHECK(origins_of(with_header("a,m,1,1e18\na,m,1,0.25\n")) == "m,a,vertex,1000000000000000000.25,1\n");
    CHECK(origins_of(with_header("a,m,1," + most + "\na,m,1,1e-18\n")) ==
          "m,a,vertex," + most + ".000000000000000001,1\n");
}

TEST_CASE("Names that look like numbers stay text") {
    CHECK(origins_of(with_header("007,m,1,3\n7,m,1,1\n")) == "m,007,vertex,3,0.75\nm,7,vertex,1,0.25\n");
}

TEST_CASE_METHOD(Folder, "Names that differ only in letter case get a warning") {
    const auto rows = GENERATE(as<std::string>{}, "0xAB,0xab,1,1\n", "0xab,0xAB,1,1\n", "0xAb,0xaB,1,1\n");
    write("in.csv", with_header(rows));
    CHECK_THAT(run("origins in.csv").err, says("differ only in letter case"));
    write("in.csv", with_header("0xAB,0xAC,1,1\n"));
    CHECK(run("origins in.csv").err.empty());
}

TEST_CASE("A bad row is reported with its file, line, column and value") {
    const auto [row, message] = GENERATE(table<std::string, std::string>({
        {"a,b,1,-2", "column 4 (quantity): \"-2\" is negative"},
        {"a,b,1,", "column 4 (quantity): \"\" is empty"},
        {"a,b,1,NaN", "column 4 (quantity): \"NaN\" is not an amount"},
        {"a,b,1,\"1,000\"", "column 4 (quantity): \"1,000\" is not an amount"},
        {"a,b,1,1e99999999999", "column 4 (quantity): \"1e99999999999\" has more than 78 digits"},
        {"a,b,1,1e-61", "column 4 (quantity): \"1e-61\" has more than 60 decimals"},
        {"a,b,1,1,000", "column 5: \"000\" is one too many"},
        {"a,b,1", "column 3 (time): \"1\" comes last: the row has 3 columns"},
        {"a, ,1,1", "column 2 (destination): \"\" is empty"},
        {"caf\xE9,b,1,1", R"(column 1 (source): "caf\xe9" is not UTF-8)"},
        {"a,b,1/2/2019,1", "column 3 (time): \"1/2/2019\" is not a time"},
        {"a,b,2019-02-29,1", "column 3 (time): \"2019-02-29\" is not a day of the calendar"},
        {"a,b,2019-02-01 25:00,1", "column 3 (time): \"2019-02-01 25:00\" is not a time that a clock shows"},
        {"a,b,2019-02-01,1",
         "column 3 (time): \"2019-02-01\" is a date with no offset, but the time above is a number"},
        {"a,b,1e19,1", "column 3 (time): \"1e19\" is 2^63 or more"},
        {"a,\"b,1,1", "column 2: the quote before"},
        {"a,\"b\"c,1,1", R"(column 2: "c" follows the quoted "b")"},
    }));
    CHECK_THAT(error_in(with_header("a,b,1,1\n" + row + "\n")), says("in.csv, line 3, " + message));
}

TEST_CASE("A file that is no CSV is refused for what it is") {
    CHECK_THAT(error_in(""), says("in.csv is empty"));
    CHECK_THAT(error_in("\x1F\x8B\x08"), says("pipe it in through zcat"));
    CHECK_THAT(error_in("\xFF\xFEs"), says("is UTF-16"));
    CHECK_THAT(error_in("source;destination;time;quantity\n"), says("separated by commas"));
    CHECK_THAT(error_in(with_header("\"" + std::string(1U << 24U, 'x'))), says("longer than 16 MiB"));
    CHECK_THAT(Folder().error(1, "origins absent.csv"), says("cannot read absent.csv: No such file"));
    CHECK_THAT(Folder().error(1, "origins ."), says("cannot read .: Is a directory"));
}
