#include "support/program.hpp"

using namespace test;

namespace {

/// A case in a folder below the one where commands run. Its two files have other columns, dialects and dates.
struct TwoFiles : Folder {
    TwoFiles() {
        write("job/plain.csv", with_header("client,trust,2024-01-01,500\nother,trust,2024-01-02,100\n"));
        write("job/odd.csv",
              "P;Q;Tag;Wert;Art;Kosten\ntrust;own;03/01/2024;300,5;a;1\nown;casino;04/01/2024;200;b;2\n");
    }

    static constexpr std::string_view plain = "[[input]]\nfile = 'plain.csv'\n";
    static constexpr std::string_view odd = "[[input]]\nfile = 'odd.csv'\nsource = 'P'\ndestination = 2\ntime = 'Tag'\n"
                                            "quantity = 'Wert'\ndate-order = 'dmy'\ndecimal-mark = 'comma'\n";

    void write_plain(const std::string& top) const { write("job/case.toml", top + '\n' + std::string(plain)); }

    void write_both(const std::string& top, const std::string& of_odd = "") const {
        write("job/case.toml", top + '\n' + std::string(plain) + std::string(odd) + of_odd);
    }

    [[nodiscard]] std::string ask(const std::string& words) const { return records(words + " --case job/case.toml"); }

    [[nodiscard]] std::string refusal(std::string_view text, const std::string& words = "origins") const {
        write("job/case.toml", text);
        return error(2, words + " --case job/case.toml");
    }
};

} // namespace

TEST_CASE_METHOD(TwoFiles, "A case file answers as its keys would on the command line") {
    write_plain(
        "policy = 'lifo'\nvertex = ['trust']\ntop = 1\nreceived = false\nquiet = true\nheader = true\nat = 2024-01-01");
    CHECK(ask("origins") == records("origins job/plain.csv --policy lifo --vertex trust --top 1 --at 2024-01-01"));
    CHECK(run("origins --case job/case.toml").err.empty());
    write_plain("at = 2024-01-01 12:00:00 # noon");
    CHECK(ask("origins") == "trust,client,vertex,500,1\n");
}

TEST_CASE_METHOD(TwoFiles, "A number in a case file keeps every digit") {
    write("job/plain.csv",
          with_header("é,b,1,1000.000000000000000002\nb,c,2,1000.000000000000000002\nc,d,3,1000.000000000000000002\n"));
    write_plain("threshold = 1_000.000000000000000001");
    CHECK_FALSE(ask("alerts").empty());
    write_plain("threshold = 1_000.000000000000000002");
    CHECK(ask("alerts").empty());
    write("job/plain.csv", with_header("é,0x1f,1,5\n"));
    write_plain("vertex = ['é', 0x1f]");
    CHECK(ask("origins") == "0x1f,é,vertex,5,1\n");
}

TEST_CASE_METHOD(TwoFiles, "The command line wins over a case file, and replaces its lists") {
    write_plain("origin = ['client', 'other']\nat = 2024-01-01");
    CHECK(ask("destinations --origin other --at 2024-01-02") == records("destinations job/plain.csv --origin other"));
    write_plain("mark = 'source=client'\nmark-name = 'loot'");
    CHECK_THAT(ask("destinations"), says("loot"));
    CHECK_THAT(ask("destinations --mark source=other"), !says("loot"));
    write_plain("format = 'json'");
    REQUIRE(run("origins --case job/case.toml -o answer.csv").status == 0);
    CHECK(read("answer.csv").starts_with("vertex,origin,"));
}

TEST_CASE_METHOD(TwoFiles, "Files on the command line are read after a case's own, with its top-level keys") {
    write("more.csv", with_header("trust,shop,2024-01-03,50\ntrust,bar,2024-01-03,5\n"));
    write_plain("where = 'destination!=bar'");
    CHECK(ask("origins more.csv") == records("origins job/plain.csv more.csv --where 'destination!=bar'"));
    CHECK_THAT(error(2, "origins job/plain.csv --case job/case.toml"), says("is given twice"));
}

TEST_CASE_METHOD(TwoFiles, "Paths in a case file start at its folder, and it is protected as they are") {
    write("job/lists/asked.txt", "trust\n");
    write("job/names.csv", "vertex,label\nclient,Ann\n");
    write_plain("vertex = '@lists\\asked.txt'\nlabels = 'names.csv'\noutput = 'answer.csv'\nsave = 'state'");
    REQUIRE(run("origins --case job/case.toml").status == 0);
    CHECK_THAT(read("job/answer.csv"), says("Ann"));
    CHECK(std::filesystem::exists(path() / "job/state"));
    for (const std::string name : {"case.toml", "plain.csv", "lists/asked.txt"})
        CHECK_THAT(error(2, "origins --case job/case.toml -o job/" + name), says("would replace an input"));
    CHECK_THAT(error(2, "origins job/plain.csv --overdraft @job/names.csv -o job/names.csv"), says("would replace"));
}

TEST_CASE_METHOD(TwoFiles, "One case file serves every verb") {
    write_plain("vertex = 'trust'\nthreshold = 1\nhops = 2\nsort = 'holders'\noutput = 'page.html'");
    for (const std::string verb : {"origins", "balances", "alerts", "timeline", "reach", "rank", "paths", "inspect"})
        CHECK(run(verb + " --case job/case.toml").status == 0);
    CHECK_FALSE(std::filesystem::exists(path() / "job/page.html"));
    if (makes_reports) {
        REQUIRE(run("report --case job/case.toml").status == 0);
        CHECK_THAT(read("job/page.html"), says(shell("sha256sum job/case.toml").out.substr(0, 64)));
    }
    CHECK_THAT(refusal(plain, "alerts"), says("--threshold is required"));
}

TEST_CASE_METHOD(TwoFiles, "A case file from Notepad is read") {
    const std::string text = "top = 1\r\n[[input]]\r\nfile = 'plain.csv'\r\n";
    std::string wide = "\xFF\xFE";
    for (const char c : text) wide += {c, '\0'};
    for (const std::string& saved : {"\xEF\xBB\xBF" + text, wide}) {
        write("job/case.toml", saved);
        CHECK(ask("origins") == records("origins job/plain.csv --top 1"));
    }
    for (const std::string name : {R"(C:\Users\ann\a.csv)", R"(D:\data\a.csv)", R"(bank\trust.csv)"})
        CHECK_THAT(refusal("[[input]]\nfile = \"" + name + "\"\n"), says("line 2: ") && says("in single quotes"));
}

TEST_CASE_METHOD(TwoFiles, "A fault in a case file is named with its line") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"\npolcy = 'lifo'", "line 2: unknown key \"polcy\"; did you mean policy?"},
        {"skip_bad = true", "line 1: unknown key \"skip_bad\"; did you mean skip-bad?"},
        {"[[inputs]]\nfile = 'a'", "line 1: unknown key \"inputs\"; did you mean [[input]]?"},
        {"[[input]]\nfile = 'a'\nzebra = 1", "line 3: unknown key \"zebra\"; the keys are the long options"},
        {"policy = 'oldest'", "line 1: policy \"oldest\" is not one of fifo"},
        {"hops = 0", "line 1: hops \"0\" must be at least 1"},
        {"vertex = [\n'a',\ntrue]", "line 3: vertex \"true\" is of the wrong type"},
        {"strict = 'yes'", "line 1: strict \"yes\" is of the wrong type; give true or false"},
        {"top = [1, 2]", "line 1: top takes one value"},
        {"[policy]\nname = 'a'", "line 1: policy holds a table"},
        {"label-columns = 'a'", "line 1: --label-columns \"a\" is not two columns"},
        {"policy = lifo", "line 1: \"policy = lifo\" is not TOML"},
        {"top = 1\ntop = 2", "line 2: \"top = 2\" is not TOML"},
        {"case = 'other.toml'", "line 1: a case file cannot name another"},
        {"file = 'a'", "line 1: file belongs to an input"},
        {"[input]\nfile = 'a'", "line 1: start each input with a line [[input]]"},
        {"\n[[input]]\nsource = 'a'", "line 2: this [[input]] has no file"},
        {"[[input]]\nfile = ''", "line 2: file \"\" is empty"},
        {"[[input]]\nfile = 'a'\npolicy = 'lifo'", "line 3: policy cannot differ by file; move it up"},
        {"[[input]]\nfile = 'a'\ndecimals = 18", "line 3: decimals as a number holds for all files; move it up"},
        {"[[input]]\nfile = 'a'\ntime-unit = 's,ms'", "line 3: time-unit takes one unit"},
    }));
    CHECK_THAT(refusal(text), says("job/case.toml, " + message));
}

TEST_CASE_METHOD(TwoFiles, "A case file that is missing or endless is refused, as are inputs that cannot go together") {
    CHECK_THAT(error(1, "origins --case nothing.toml"), says("cannot read nothing.toml"));
    CHECK_THAT(shell("yes '# more' | tinprov origins --case -").err, says("too long for a case file"));
    std::string deep = "a";
    for (int i = 0; i < 200'000; ++i) deep += ".a";
    CHECK_THAT(refusal(deep + " = 1"), says("line 1: over 2000 dots"));
    const std::string two = "[[input]]\nfile = 'a'\n[[input]]\nfile = 'b'\n";
    CHECK_THAT(refusal(two + "time = 'none'"), says("differ in having times"));
    CHECK_THAT(refusal(two + "tie-break = 'n'"), says("differ in the number of their tie-break columns"));
}

TEST_CASE_METHOD(TwoFiles, "Each input of a case is read with its own options") {
    write_both("vertex = 'casino'");
    CHECK(ask("origins") == "casino,client,vertex,200,1\n");
    CHECK(ask("origins --sorted") == "casino,client,vertex,200,1\n");
    CHECK(ask("origins --at 2024-01-03 --vertex own") == "own,client,vertex,300.5,1\n");
}

TEST_CASE_METHOD(TwoFiles, "An input's keys win over the top level, and the command line over both") {
    write("job/kinds.txt", "Art=b\n");
    write_both("where = 'source=other'", "where = '@kinds.txt'");
    CHECK(ask("origins") == "casino,own,vertex,200,1\ntrust,other,vertex,100,1\n");
    CHECK(ask("origins --where source=client") == "trust,client,vertex,500,1\n");
    CHECK_THAT(error(2, "origins --case job/case.toml -o job/kinds.txt"), says("would replace an input"));

    write("job/odd.csv", read("job/odd.csv") + "own;bar;05/01/2024;much;c;0\n");
    write_both("skip-bad = true");
    CHECK(ask("origins --vertex casino") == "casino,client,vertex,200,1\n");
    write_both("skip-bad = true", "skip-bad = false");
    CHECK_THAT(error(1, "origins --case job/case.toml"), says("odd.csv, line 4"));
}

TEST_CASE_METHOD(TwoFiles, "Fees, labels, assets and the lack of times count though only an input's table has them") {
    write_both("", "fee = 'Kosten'");
    CHECK(ask("origins --vertex '(fees)'") == "(fees),client,vertex,3,1\n");
    write_both("", "label-columns = ['Art', 'Kosten']");
    CHECK_THAT(ask("origins --vertex label=2"), says("casino"));
    write("job/case.toml", std::string(odd) + "asset = 'Art'");
    CHECK(ask("origins --vertex casino") == "b,casino,own,vertex,200,1\n");
    write("job/case.toml", std::string(plain) + "time = 'none'");
    CHECK(ask("timeline --vertex trust") == records("timeline job/plain.csv --time none --vertex trust"));
}
