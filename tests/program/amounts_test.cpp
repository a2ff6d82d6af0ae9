#include "base/digits.hpp"
#include "support/program.hpp"

#include <initializer_list>

using namespace test;

namespace {

std::string file_of(std::initializer_list<std::string_view> amounts, char delimiter = ',') {
    std::string text = with_header("");
    for (const std::string_view amount : amounts) text.append("a,b,1,\t").append(amount).append("\t\n");
    std::string quoted;
    bool is_inside = false;
    for (const char c : text) {
        is_inside = is_inside != (c == '\t');
        quoted += c == '\t' ? '"' : c;
        if (c == ',' && !is_inside) quoted.back() = delimiter;
    }
    return quoted;
}

std::string sum_of(std::initializer_list<std::string_view> amounts, const std::string& options = "",
                   char delimiter = ',') {
    const std::string record = origins_of(file_of(amounts, delimiter), options);
    const std::size_t start = std::string_view("b,a,vertex,").size();
    return record.substr(start, record.rfind(',') - start);
}

} // namespace

TEST_CASE("An amount is read exactly, however it is written") {
    const auto [text, value] = GENERATE(table<std::string, std::string>({
        {"1.5E+3", "1500"},
        {".5", "0.5"},
        {"0x1F", "31"},
        {"0x" + std::string(64, 'f'), "115792089237316195423570985008687907853269984665640564039457584007913129639935"},
        {"3,341.201793439571483051", "3341.201793439571483051"},
        {"1,234,567", "1234567"},
        {"12,34,567.5", "1234567.5"},
        {"1.234.567,89", "1234567.89"},
        {"1 234,5", "1234.5"},
        {"1\u202F234", "1234"},
        {"1'234.50", "1234.5"},
        {"0,125", "0.125"},
        {"1234,567", "1234.567"},
        {"1,5e3", "1500"},
        {"$1,200.00", "1200"},
        {"R$ 5,50", "5.5"},
        {"12,50€", "12.5"},
        {"EUR 7", "7"},
        {"0.01907202 ETH", "0.01907202"},
        {"5EUR", "5"},
        {"40 kg", "40"},
    }));
    INFO(text);
    CHECK(sum_of({text}) == value);
}

TEST_CASE("What only looks like an amount is refused") {
    const auto text = GENERATE(as<std::string>{}, "12abc", "1e", "1.2.3", "1,23,4", "12 34", "1,234 567", "5%", "<0.01",
                               "Rs.500", "1.2k", "5 to 7", "$5 EUR", "0x", "--5", "01.02.2019", "inf", "0,123,456");
    INFO(text);
    CHECK_THAT(error_in(file_of({"1", text})), says("is not an amount"));
}

TEST_CASE("A negative amount is known in every spelling") {
    const auto text =
        GENERATE(as<std::string>{}, "-5", "(5.00)", "5.00-", "-$5", "$-5", "\u22125", "($1,200.00)", "EUR -5");
    INFO(text);
    CHECK_THAT(error_in(file_of({text})), says("is negative"));
}

TEST_CASE("The whole file decides what a comma or a point before three digits means") {
    CHECK(sum_of({"1,234", "2.125", "0.5"}) == "1236.625");
    CHECK(sum_of({"1,234", "2.125", "0,5"}) == "2126.734");
    CHECK(sum_of({"1,000,000", "1,200"}) == "1001200");
    CHECK(sum_of({"2.125", "3"}) == "5.125");
    CHECK_THAT(error_in(file_of({"3", "1,234"})), says("line 3, column 4") && says("--decimal-mark"));
    CHECK_THAT(error_in(file_of({"2.125", "3"}, ';')), says("--decimal-mark"));
    CHECK(sum_of({"2.125", "3"}, "--decimal-mark comma", ';') == "2128");
    CHECK(sum_of({"1,234"}, "--decimal-mark point") == "1234");
    CHECK_THAT(error_in(file_of({"1.5", "2,5"}), "--skip-bad"), says("\"1.5\" on line 2") && says("--decimal-mark"));
    CHECK(sum_of({"1.5", "2,5"}, "--decimal-mark comma --skip-bad") == "2.5");
}

TEST_CASE("Amounts in different units are not added") {
    CHECK(sum_of({"$5", "2", "0 EUR"}) == "7");
    CHECK_THAT(error_in(file_of({"$5", "€2"}), "--skip-bad"), says("is in \"€\", but line 2") && says("--asset 4"));
    CHECK_THAT(error_in(file_of({"500", "1.2 M"})), says("has no unit"));
    CHECK(origins_of(file_of({"5 ETH", "2 DAI"}), "--asset quantity") == "ETH,b,a,vertex,5,1\nDAI,b,a,vertex,2,1\n");
}

TEST_CASE("Sums keep every digit, in the narrowest type that holds them") {
    const std::string most = "115792089237316195423570985008687907853269984665640564039457584007913129639935";
    CHECK(origins_of(with_header("a,m,1,0.1\nb,m,1,0.2\nm,z,2,0.3\n"), "--vertex m").empty());
    CHECK(sum_of({"9223372036854775807", "1"}) == "9223372036854775808");
    CHECK(sum_of({"1e18", "0.25"}) == "1000000000000000000.25");
    CHECK(sum_of({most, "1e-18"}) == most + ".000000000000000001");
    CHECK(sum_of({most, most}) == "231584178474632390847141970017375815706539969331281128078915168015826259279870");
    CHECK_THAT(notes_on(file_of({"9223372036854775806", "1"}), "--stats"), says(" 64-bit"));
    CHECK_THAT(notes_on(file_of({"340282366920938463463374607431768211454", "1"}), "--stats"), says("128-bit"));
    CHECK(sum_of({"340282366920938463463374607431768211455", "1"}) == "340282366920938463463374607431768211456");
    CHECK_THAT(error_in(file_of({"0x1" + std::string(64, '0')})), says("more than 256 bits"));
}

TEST_CASE("--decimals shifts the point, in the answer and in a threshold") {
    CHECK(sum_of({"1500000000000000001"}, "--decimals 18") == "1.500000000000000001");
    const Folder folder;
    folder.write("in.csv", with_header("a,m,1,250\nm,z,2,250\n"));
    CHECK_THAT(folder.records("alerts in.csv --decimals 2 --threshold 2.49"), says("2,z,2.5,"));
    CHECK(folder.records("alerts in.csv --decimals 2 --threshold 2.5").empty());
}

TEST_CASE("Digits are counted and valued the same at every length, whatever follows them") {
    const std::string digits = "9081726354918273645";
    for (std::size_t length = 1; length <= digits.size(); ++length) {
        const std::string number = digits.substr(0, length);
        CHECK(cli::value_of(number) == std::stoull(number));
        for (const char* const after : {"", "/", ":1", "\26012345678", " 1234567890"}) {
            const std::string text = number + after;
            std::string_view rest = text;
            CHECK(cli::take_digits(rest) == number);
        }
    }
}

TEST_CASE("Multiples are no currencies, and a point is doubted only where it may separate thousands") {
    CHECK_THAT(error_in(file_of({"5 MIO", "500"})), says("has no unit"));
    CHECK(sum_of({"100,-", "CHF 5.-"}) == "105");
    CHECK_THAT(error_in(file_of({"1.500 €", "750 €"})), says("--decimal-mark"));
    CHECK_THAT(error_in(with_header("a,b,13.01.2024,1.500\n")), says("--decimal-mark"));
    const std::string start = R"({"from":"a","to":"b","time":1,"amount":)";
    CHECK_THAT(error_in(start + "\"1.234\"}\n" + start + "\"5,50\"}\n"), says("--decimal-mark"));
}

TEST_CASE("--decimals takes each row's from a column, for its fee too") {
    const std::string header = "from,to,time,amount,token,places,fee\n";
    const std::string text =
        header + "a,b,1,2500000,USDC,6,\"1,000\"\na,b,2,2500000000000000000,DAI,18.0,\"1,000,000\"\na,b,3,0,X,,\n";
    CHECK(origins_of(text, "--asset token --decimals places --fee fee") ==
          "USDC,b,a,vertex,2.5,1\nUSDC,(fees),a,vertex,0.001,1\nDAI,b,a,vertex,2.5,1\nDAI,(fees),a,vertex,0."
          "000000000001,1\n");
    for (const std::string places : {"", "-1", "1.5", "100", "61"})
        CHECK_THAT(error_in((header + "a,b,1,1,X,").append(places).append(",\n"), "--decimals places"),
                   says("column 6 (places)"));
}

TEST_CASE("A test that takes a continental 1.200 for a fraction says so") {
    CHECK_THAT(notes_on(with_header("a,b,1,1.200 €\nb,c,2,2000 €\n"), "--where 'quantity>1100'"),
               says(R"(a test reads "1.200 €" with a decimal point)"));
    CHECK_THAT(notes_on(with_header("a,b,1,1.200\nb,c,2,2000\n"), "--where 'quantity>1100'"), !says("warning"));
}
