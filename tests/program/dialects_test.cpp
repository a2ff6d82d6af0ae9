#include "support/program.hpp"

#include <algorithm>

using namespace test;

namespace {

constexpr std::string_view answer = "b,a,vertex,2.5,1\n";
constexpr const char* by_position = "--source 1 --destination 2 --time 3 --quantity 4";

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text)
        for (const unsigned shift : {big_endian ? 8U : 0U, big_endian ? 0U : 8U})
            bytes += static_cast<char>(unsigned{unit} >> shift);
    return bytes;
}

} // namespace

TEST_CASE("Delimiters, line ends, quotes, padding and empty rows do not change the answer") {
    const auto text =
        GENERATE(as<std::string>{}, "source,destination,time,quantity\na,b,1,2.50\n",
                 "source,destination,time,quantity\r\na,b,1,2.5\r\n", "source,destination,time,quantity\ra,b,1,25e-1",
                 "\xEF\xBB\xBF\"Source\",\"DESTINATION\",time,quantity\n\n,,,\n\"a\", \" b\" ,\"1\",\"+2.5\"",
                 "Amount,note,To,Timestamp,From\n 2.5 ,\"x,\n\"\"y\"\"\",b\t,1,a\n", "from;to;time;amount\na;b;1;2,5\n",
                 "from\tto\tnote\ttime\tamount\na\tb\t\t2019-01-01 10:00\t2.5\n",
                 "from|to|time|amount|note\na|b|1|2.5|x,y,z,w,v,u\n",
                 "  from  to time \t amount \n  a     \"b\"  1   2.5\n", "from,to,time,amount\na,b,1,2.5,\n",
                 "from,to,time,amount,\na,b,1,2.5\n", "from,to,time,amount\na,b,1,1\nfrom,to,time,amount\na,b,1,1.5\n");
    INFO(text);
    CHECK(origins_of(text) == answer);
}

TEST_CASE("Titles, counts and comments above a header are passed over") {
    const auto above =
        GENERATE(as<std::string>{}, "Statement of account\n\n", "sep=,\n", "Report,,,\nMade,2024-01-01,,\n",
                 "From,2024-01-01,To,2024-02-01\n", "# it's \"odd, \"to say\n% so\n", "a, b; c | d\te\n", "2\n1\n");
    INFO(above);
    CHECK(origins_of(above + "from,to,time,amount\na,b,1,1\na,b,2,1.5\n") == answer);
    CHECK_THAT(error_in(above + "from,to,time,amount\na,b,1,1\na,b,2,x\n"),
               says("line " + std::to_string(std::ranges::count(above, '\n') + 3) + ", column 4"));
}

TEST_CASE("They are passed over without a header too") {
    const auto above =
        GENERATE(as<std::string>{}, "", "% 2 2 2\n", "#edges of the graph\n", "2\n2\n", "2 2\n", "A small test\n");
    INFO(above);
    CHECK(origins_of(above + "a b 1 1\na b 2 1.5\n", by_position) == answer);
}

TEST_CASE("A damaged first row is no title") {
    CHECK_THAT(error_in("a,b,1\na,b,1,1\na,b,2,1\n", by_position), says("line 1, column 3") && says("the table has 4"));
    CHECK_THAT(error_in("a,b,1,1,000\na,b,1,1\na,b,2,1\n", by_position),
               says("line 1, column 5") && says("the table has 4"));
    CHECK(origins_of("a,b,1\na,b,1,2.5\n", std::string(by_position) + " --skip-bad") == answer);
    CHECK(origins_of("a,b,1\na,b,1,2.5\n", std::string(by_position) + " --skip-lines 1") == answer);
}

TEST_CASE("A header may be a comment, and a name may start like one") {
    CHECK(origins_of("# graph\n# from to time weight\na b 1 2.5\n") == answer);
    CHECK(origins_of("#from,to,time,weight\na,b,1,2.5\n") == answer);
    CHECK(origins_of("#a,b,1,1\n#a,b,2,1\n", by_position) == "b,#a,vertex,2,1\n");
}

TEST_CASE("A comment among the rows is passed over, unless it could be a row") {
    CHECK(origins_of(with_header("a,b,1,1\n# part \"two\na,b,2,1.5\n")) == answer);
    const std::string text = with_header("a,b,1,2.5\n# c,b,2,2.5\n");
    CHECK_THAT(error_in(text), says("line 3") && says("--comment"));
    CHECK(origins_of(text, "--comment '#'") == answer);
    CHECK_THAT(origins_of(text, "--comment none"), says("b,# c,vertex,2.5,0.5"));
}

TEST_CASE("Two delimiters that fit as well need the option") {
    const std::string text = "a;b;1;2.5;x,y,3,4,z\n";
    CHECK_THAT(error_in(text, by_position), says("choose with --delimiter"));
    CHECK(origins_of(text, std::string(by_position) + " --delimiter semicolon") == answer);
    CHECK(origins_of("from:to:time:value\na:b:1:2.5\n", "--delimiter :") == answer);
}

TEST_CASE("UTF-16 and Windows-1252 give the names that UTF-8 does") {
    const std::u16string text = u"from,to,time,amount\r\nZoë,b,1,€2\r\n";
    const std::string expected = "b,Zoë,vertex,2,1\n";
    for (const bool big_endian : {false, true}) {
        CHECK(origins_of(utf16(u"\uFEFF" + text, big_endian)) == expected);
        CHECK(origins_of(utf16(text, big_endian)) == expected);
    }
    CHECK(origins_of(with_header(std::string(300'000, '\n') + "Zo\xEB,b,1,\x80 2\n")) == expected);
    CHECK(origins_of(with_header("\xB3,b,1,2\n"), "--encoding ISO-8859-2") == "b,ł,vertex,2,1\n");
    CHECK_THAT(error_in(utf16(text, false) + 'x'), says("is not UTF-16LE at byte"));
    CHECK_THAT(error_in(with_header("Zo\xEB,b,1,2\n" + std::string(900'000, '\n') + "Zoë,b,1,2\n")),
               says("--encoding"));
}

TEST_CASE("A record is read the same wherever the reader's buffer ends") {
    std::string start = "note,source,destination,time,quantity\r\n";
    for (int i = 0; i < 60; ++i) start += ",a,b,0,0\r\n";
    const std::string rest = ",a,b,1,1\r\n\"\"\"\r\n\",\"c\"\"\" ,b,2,2\r\nx,a,b,3,oops";
    for (std::size_t shift = 0; shift <= rest.size(); ++shift) {
        const std::string text = std::string(start).append((1U << 17U) - start.size() - shift, 'x').append(rest);
        CHECK_THAT(error_in(text), says("line 65, column 5"));
        CHECK(origins_of(text.substr(0, text.size() - 4) + "1") == "b,a,vertex,2,0.5\nb,\"c\"\"\",vertex,2,0.5\n");
    }
}

TEST_CASE("A long line is read, and one past a limit is refused though the input never ends") {
    CHECK(origins_of("from,to,time,value,input\na,b,1,2.5," + std::string(15U << 20U, 'f') + "\n") == answer);
    const Folder folder;
    const auto endless = [&](const std::string& start, char filler) {
        return folder.shell("(printf '" + start + "'; tr '\\0' '" + filler + "' </dev/zero) | tinprov origins -").err;
    };
    CHECK_THAT(endless(with_header(""), 'x'), says("line 2: the record is longer than 16 MiB"));
    CHECK_THAT(endless(with_header("\""), '\n'), says("line 2: the record is longer than 16 MiB"));
    CHECK_THAT(endless("{\"a\":\"", 'x'), says("row 1: the record is longer than 16 MiB"));
    CHECK_THAT(endless(with_header("a"), ','), says("line 2: there are more than 16384 columns"));
}
