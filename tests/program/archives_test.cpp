#include "support/archives.hpp"
#include "support/program.hpp"

using namespace test;

namespace {

std::string many_rows() {
    std::string text = with_header("");
    for (int i = 0; i < 20'000; ++i) text += "a,b," + std::to_string(i * 7919 % 100'003) + ",1\n";
    return text;
}

} // namespace

TEST_CASE_METHOD(Folder, "A packed table is read from a file or a pipe, and refused if it is cut or damaged") {
    const auto [format, filter] = GENERATE(table<const char*, const char*>(
        {{"raw", "xz"}, {"raw", "bzip2"}, {"zip", nullptr}, {"ustar", "gzip"}, {"pax", "xz"}, {"gnutar", "bzip2"}}));
    CAPTURE(format, filter == nullptr ? "" : filter);
    const std::string bytes = packed({{"rows.csv", many_rows()}}, format, filter);
    write("in", bytes);
    CHECK(records("origins in") == "b,a,vertex,20000,1\n");
    CHECK(records("origins - --sorted --time none <in") == "b,a,vertex,20000,1\n");
    CHECK_THAT(error_in(bytes.substr(0, bytes.size() / 2), "--skip-bad"), says("is cut short"));
    std::string damaged = bytes;
    ++damaged[bytes.size() / 2];
    CHECK_THAT(error_in(damaged, "--skip-bad"), says("in.csv"));
}

TEST_CASE("Streams may follow one another, gzip may be padded, and nothing else may follow") {
    const std::string filter = GENERATE(as<std::string>(), "gzip", "xz", "bzip2", "zstd");
    const auto stream = [&](const std::string& text) { return packed({{"x", text}}, "raw", filter.c_str()); };
    const std::string both = stream(with_header("a,b,1,1")) + stream("0\na,b,2,5\n");
    CHECK(origins_of(both) == "b,a,vertex,15,1\n");
    CHECK_THAT(error_in(both + "a,b,3,7\na,b,4,7\n"), says("cannot be"));
    CHECK_THAT(error_in(stream("")), says("is empty"));
    if (filter == "gzip") CHECK(origins_of(both + std::string(512, '\0')) == "b,a,vertex,15,1\n");
    const std::string skippable("\x5E*M\x18\2\0\0\0ab", 10);
    if (filter == "zstd") CHECK(origins_of(skippable + both + skippable) == "b,a,vertex,15,1\n");
}

TEST_CASE_METHOD(Folder, "An archive with several tables names them, and its advice chooses one or all") {
    const Members members{{"README.txt", "About these"},
                          {"2024/june.csv", with_header("a,b,1,5\n")},
                          {"__MACOSX/._june.csv", "\1"},
                          {"2024/july [2].csv", with_header("b,c,2,3\n")}};
    write("in", packed(members, GENERATE(as<const char*>(), "zip", "ustar")));
    const std::string message = error(1, "origins in");
    CHECK_THAT(message, says(R"(several tables: "2024/june.csv", "2024/july [2].csv";)"));
    CHECK(records("origins " + advice_in(message, "in/2024")) == "b,a,vertex,5,1\n");
    CHECK(records("origins " + advice_in(message, "'in/*")) == "c,a,vertex,3,1\nb,a,vertex,2,1\n");
    CHECK(records("origins 'in/2024/july [2].csv' in/2024/june.csv") == records("origins 'in/*.csv'"));
    CHECK_THAT(error(1, "origins in/may.csv"), says("has no \"may.csv\"") && says("june.csv"));
    CHECK_THAT(error(1, "origins - <in"), says("several tables") && says("save it as a file"));
    CHECK_THAT(error(2, "origins in/2024/june.csv in/2024/june.csv"), says("is given twice"));
    CHECK_THAT(error(2, "origins in/2024/june.csv -o in"), says("would replace an input"));
    CHECK_THAT(error(1, "origins payments.csv/x"), says("has no part"));
}

TEST_CASE_METHOD(Folder, "A table in an archive may have a name that starts like a licence's") {
    const std::string name = GENERATE(as<std::string>(), "license_fees.csv", "licence.csv", "licenses.txt");
    write("in", packed({{"sales.csv", with_header("a,b,1,5\n")},
                        {"LICENSE", "Free to use"},
                        {"LICENSE-MIT", "Free to use"},
                        {name, with_header("a,b,2,3\n")}},
                       "ustar"));
    CHECK_THAT(error(1, "origins in"), says("several tables") && says(name));
    CHECK(records("origins 'in/*'") == "b,a,vertex,8,1\n");
}

TEST_CASE_METHOD(Folder, "A member may be packed again, serve as a side table, and have a bad row") {
    write("in", packed({{"rows.csv.gz", packed({{"x", with_header("a,b,1,5\nb,c,2,3\n")}}, "raw", "gzip")},
                        {"side.zip", packed({{"labels.csv", "a,Ann\n"}}, "zip")},
                        {"ends.txt", "b\n"},
                        {"bad.csv", with_header("a,b,1,5\na,b,x,5\n")}},
                       "ustar"));
    CHECK(records("origins in/rows.csv.gz --labels in/side.zip --terminal @in/ends.txt --vertex b") ==
          "b,,a,Ann,vertex,5,1\n");
    CHECK_THAT(error(1, "origins in/bad.csv"), says("in/bad.csv, line 3"));
}

TEST_CASE("The limits hold inside an archive") {
    CHECK_THAT(error_in(packed({{"a.csv", with_header(std::string(std::size_t{17} << 20U, 'x'))}}, "zip")),
               says("longer than 16 MiB"));
    std::string nested = with_header("a,b,1,5\n");
    for (int depth = 0; depth < 4; ++depth) nested = packed({{"inner", nested}}, "zip");
    CHECK(origins_of(nested) == "b,a,vertex,5,1\n");
    CHECK_THAT(error_in(packed({{"inner", nested}}, "zip")), says("more than 4 archives"));
    CHECK_THAT(error_in(packed({}, "zip")), says("holds no table"));
}
