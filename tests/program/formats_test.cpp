#include "support/program.hpp"

using namespace test;

namespace {

/// A frame of one uncompressed block, of fewer than 256 bytes.
std::string zstd_frame(std::string_view text) {
    const std::size_t block = (text.size() << 3U) | 1U;
    return std::string{'\x28',
                       '\xB5',
                       '\x2F',
                       '\xFD',
                       '\x20',
                       static_cast<char>(text.size()),
                       static_cast<char>(block),
                       static_cast<char>(block >> 8U),
                       '\0'}
        .append(text);
}

} // namespace

TEST_CASE_METHOD(Folder, "Standard input and gzip are read like a plain file, also where streams are joined") {
    std::string text = with_header("");
    for (int i = 0; i < 100'000; ++i) text += "a,b," + std::to_string(i * 7919 % 100'003) + ",1\n";
    write("in.csv", text);
    REQUIRE(shell("gzip -k in.csv && cat in.csv.gz in.csv.gz >twice && head -c 200000 in.csv.gz >cut").status == 0);
    CHECK(records("origins - <in.csv") == "b,a,vertex,100000,1\n");
    CHECK(records("origins - <in.csv.gz") == "b,a,vertex,100000,1\n");
    CHECK(records("origins twice") == "b,a,vertex,200000,1\n");
    CHECK_THAT(error(1, "origins cut --skip-bad"), says("cut is cut short"));

    std::string damaged = read("in.csv.gz");
    ++damaged[damaged.size() - 6];
    CHECK_THAT(error_in(damaged), says("cannot be decompressed"));
}

TEST_CASE("zstd is read, frame after frame") {
    const std::string frames = zstd_frame(with_header("a,b,1,1")) + zstd_frame("0\na,b,2,5\n");
    CHECK(origins_of(frames) == "b,a,vertex,15,1\n");
    CHECK_THAT(error_in(frames.substr(0, frames.size() - 1)), says("is cut short"));
    CHECK_THAT(error_in(frames + "trailing text"), says("cannot be"));
}

TEST_CASE("JSON Lines keeps every digit, and takes keys in any order, nested or left out") {
    const std::string text =
        R"({"from":"Zo\u00eb","to":{"id":7},"time":1,"value":123456789012345678901234567890.5,"tags":[1,{"a":"]"}]}

  {"value":"0x10","time":"2","failed":true,"to":{"id":"7"},"from":"b","note":null}
)";
    CHECK_THAT(origins_of(text, "--destination to.id"),
               says("7,Zoë,vertex,123456789012345678901234567890.5,") && says("7,b,vertex,16,"));
    CHECK(origins_of(text, "--destination to.id --where failed=true") == "7,b,vertex,16,1\n");
}

TEST_CASE("A line that is not one JSON object is a bad row") {
    const std::string good = R"({"from":"a","to":"b","time":1,"value":1})";
    const auto [line, problem] = GENERATE_COPY(table<std::string, std::string>({
        {good.substr(0, good.size() - 1), "is not a JSON object"},
        {good + good, "has text after its object"},
        {"[1]", "is not a JSON object"},
        {R"({"from":"a","to":"b","time":1,"value":1x})", "is not a JSON object"},
        {R"({"from":"a","to":"b","time":1,"value":1,"value":2})", "has a key twice"},
        {R"({"from":"a","to":null,"time":1,"value":1})", "is empty"},
    }));
    const std::string text = good + "\r\n" + line + "\r\n" + good;
    CHECK_THAT(error_in(text), says("in.csv, line 2") && says(problem));
    CHECK(origins_of(text, "--skip-bad") == "b,a,vertex,2,1\n");
}

TEST_CASE("JSON may be nested 64 deep, and no deeper") {
    const auto nested = [](std::size_t depth, const std::string& open, char close) {
        std::string text = R"({"from":"a","to":"b","time":1,"value":1,"x":)";
        for (std::size_t i = 1; i < depth; ++i) text += open;
        return text + '0' + std::string(depth - 1, close) + "}\n";
    };
    for (const auto& [open, close] : {std::pair("[", ']'), std::pair(R"({"x":)", '}')}) {
        CHECK(origins_of(nested(64, open, close)) == "b,a,vertex,1,1\n");
        CHECK_THAT(error_in(nested(65, open, close)), says("nested more than 64 deep"));
        CHECK_THAT(error_in(nested(100'000, open, close), "--skip-bad"), says("nested more than 64 deep"));
    }
}

TEST_CASE_METHOD(Folder, "A file that is no table is refused for what it is") {
    CHECK_THAT(error_in(""), says("in.csv is empty"));
    CHECK_THAT(error_in("\xD0\xCF\x11\xE0"), says("Excel's old format"));
    CHECK_THAT(error_in(std::string("\x7F"
                                    "ELF\x02\0\0\0",
                                    8)),
               says("is not text"));
    CHECK_THAT(error(1, "origins absent.csv"), says("cannot read absent.csv: No such file"));
    CHECK_THAT(error(1, "origins ."), says("cannot read .: Is a directory"));
}

TEST_CASE("A JSON number has no decimal comma, whatever the strings beside it have") {
    const std::string number = R"({"from":"a","to":"b","time":1,"amount":1.234})"
                               "\n";
    const std::string string = R"({"from":"a","to":"b","time":1,"amount":"0,5"})"
                               "\n";
    CHECK(origins_of(number, "--decimal-mark comma") == "b,a,vertex,1.234,1\n");
    CHECK(origins_of(number + string) == "b,a,vertex,1.734,1\n");
    CHECK(origins_of(string + number) == "b,a,vertex,1.734,1\n");
}

TEST_CASE("A JSON array is no name, though a string may look like one") {
    CHECK_THAT(error_in(R"({"from":[{"id":"a"}],"to":"b","time":1,"amount":5})"), says("is an array"));
    CHECK_THAT(origins_of(R"({"from":"a","to":"b","time":1,"amount":5,"x":[],"y":[7]})", "--label-columns x,y"),
               says("[7]"));
    CHECK(origins_of(R"({"from":"[a]","to":"b","time":1,"amount":5})") == "b,[a],vertex,5,1\n");
}

TEST_CASE("A converter that waits for an accent gives up a file's last letter") {
    CHECK(origins_of("from,time,amount,to\na,1,5,Hoa", "--encoding CP1258") == "Hoa,a,vertex,5,1\n");
}

TEST_CASE_METHOD(Folder, "A file that is cut while it is read is an error") {
    std::string text = with_header("");
    for (int i = 0; i < 800'000; ++i) text += "a,b," + std::to_string(100'000 + i) + ",1\n";
    write("in.csv", text);
    // The program waits for its reader, and so is far from the end at the cut. That falls between two rows.
    const Outcome outcome = shell("tinprov timeline in.csv --vertex b --sorted --format csv | "
                                  "(read -r header && truncate -s -1300 in.csv && cat >/dev/null)");
    CHECK_THAT(outcome.err, says("in.csv was cut short while it was being read"));
}

TEST_CASE("A Zeek log has its header after #fields, and - for no value") {
    const std::string header = "#separator \\x09\n#unset_field\t-\n#fields\tts\tid.orig_h\tid.resp_h\torig_bytes\turi\n"
                               "#types\ttime\taddr\taddr\tcount\tstring\n";
    const std::string log = header + "1.5\ta\tb\t5\t\"open\n#close\t2\n" + header + "2.5\tb\tc\t3\t-\n";
    CHECK(origins_of(log) == "c,a,vertex,3,1\nb,a,vertex,2,1\n");
    CHECK(origins_of(log, "--where uri=") == "c,b,vertex,3,1\n");
    CHECK_THAT(error_in(log + "3\tc\t-\t1\tx\n"), says("line 12") && says("is empty"));
    CHECK_THAT(error_in(log + "#fields\tts\tuid\n"), says("another header"));
}

TEST_CASE("A name in two Unicode forms gets a warning, and wide and combining letters line up") {
    CHECK_THAT(notes_on(with_header("a,Zo\u00EB,1,1\nZoe\u0308,c,2,1\n")), says("two Unicode forms"));
    const Folder folder;
    folder.write("in.csv", with_header("a,\u6771\u4EAC,1,2\na,e\u0308\U0001F600,2,1\n"));
    CHECK_THAT(folder.run("origins in.csv").out, says("\u6771\u4EAC    a") && says("\U0001F600     a"));
}
