// JSON that is not an object a line. formats_test.cpp has that.
#include "support/program.hpp"

using namespace test;

namespace {

/// With R for one row and S for the next.
std::string with_rows(std::string_view shape) {
    std::string text;
    for (const char c : shape) {
        if (c == 'R') text += R"({"from":"a","to":"b","time":1,"amount":5,"note":"]}\"[","logs":[{"id":1}]})";
        if (c == 'S') text += "{\n \"from\": \"b\", \"to\": \"c\",\r\n \"time\": 2, \"amount\": 3\n}";
        if (c != 'R' && c != 'S') text += c == '\'' ? '"' : c;
    }
    return text;
}

} // namespace

TEST_CASE("Rows are found in an array, in a reply that wraps one, and in several of those") {
    const std::string shape =
        GENERATE(as<std::string>(), "[R,S]", "\n [\n R ,\n S\n]\n", "[R]\n[]\n[S]", "{'status':'1','result':[R,S]}",
                 "{'from':'x','to':'y','nodes':[{'id':1},2],'data':{'page':[R,S],'next':null}}",
                 "{'result':[R]}\n{'result':[]}\n{'result':[S]}\n", "[{'page':[R]},{'page':[S]}]", "SR",
                 "{'status':'0','message':'None','result':[]}\n{'result':[R,S]}");
    INFO(shape);
    CHECK(origins_of(with_rows(shape)) == "c,a,vertex,3,1\nb,a,vertex,2,1\n");
    CHECK_THAT(notes_on(with_rows(shape)), !says("warning"));
}

TEST_CASE("JSON that is cut, unbalanced or lacks its rows is refused") {
    const auto [shape, problem] = GENERATE(table<std::string, std::string>(
        {{"[R,S", "is cut short"},
         {"[R,{'from'", "is cut short"},
         {"[R,S}", "brackets do not match"},
         {"[R] x", "other text"},
         {"{'result':[R:S]}", "\":\" where a value belongs, after 1 row"},
         {"{'result':[R],'more':}", "\"}\" where a value belongs"},
         {"{'result':[R],S", "no key in quotes"},
         {"{'result':[R],'more'[S]}", "no colon follows the key \"more\""},
         {"{'result':[R],'more'", "is cut short"},
         {"[R,7,S]", "row 2"},
         {"[]", "is empty"},
         {"{'status':'0','result':[ ]}", "has no rows"},
         {"{'from':'a',\nR\nS", "no key in quotes"},
         {"[{'from':'a'[,'to':'b'},R,S]", "no key in quotes"},
         {"{'result':[{'amount':1},R,S]}", "no row before the first row of the array \"result\""},
         {"{'result':[null,R,S]}", "no row before the first row"},
         {"{'result':[R]}\n{'result':'rate limit'}", "lacks the array"}}));
    INFO(shape);
    CHECK_THAT(error_in(with_rows(shape)), says(problem));
}

TEST_CASE("Among replies in an array, one that lacks its rows gets a warning") {
    const std::string shape =
        GENERATE(as<std::string>(), "[{'result':[R]},{'result':'rate limit'},{'result':[S]}]",
                 "[{'result':[R]},'rate limit']", "[{'result':[R]},S]", "{'pages':[{'result':null},{'result':[R]}]}");
    INFO(shape);
    CHECK_THAT(notes_on(with_rows(shape)), says("lacks the array"));
}

TEST_CASE_METHOD(Folder, "A reply with two arrays of rows names them, and its advice chooses one") {
    write("in", with_rows("{'in':[R],'out':{'all':[S]}}"));
    const std::string message = error(1, "origins in");
    CHECK_THAT(message, says(R"("in", "out.all")"));
    CHECK(records("origins " + advice_in(message, "in/")) == "b,a,vertex,5,1\n");
    CHECK_THAT(records("trace in/in in/out.all --origin a"), says("in/in,1,") && says("in/out.all,1,"));
    CHECK(records("origins in/out.all") == "c,b,vertex,3,1\n");
    CHECK_THAT(error(1, "origins in/all"), says("has no \"all\"") && says("out.all"));
}

TEST_CASE("A key that first comes after the sample gets a warning, unless it is empty") {
    std::string rows;
    for (int i = 0; i < 30'000; ++i)
        rows += R"({"from":"a","to":"b","time":)" + std::to_string(i) +
                R"(,"value":1,"pad":"..............................................................."})"
                "\n";
    const std::string last = R"({"from":"a","to":"b","time":30000,"value":9,"token":)";
    CHECK_THAT(notes_on(rows + last + R"("SCAM"})"), says(R"(line 30001: the key "token" is not read)"));
    CHECK_THAT(notes_on(rows + last + "null}"), !says("token"));
}

TEST_CASE("A reply on one line may be longer than a record, and have keys that only the options name") {
    std::string text = R"({"rows":[)";
    for (int i = 0; i < 18; ++i)
        text +=
            R"({"x":"a","y":"b","t":)" + std::to_string(i) + R"(,"q":1,"pad":")" + std::string(1 << 20, '.') + "\"},";
    text.back() = ']';
    CHECK(origins_of(text + '}', "--source x --destination y --time t --quantity q") == "b,a,vertex,18,1\n");
}
