#include "support/program.hpp"

#include <unistd.h>

using namespace test;

#if defined(TINPROV_HAS_D3) && defined(TINPROV_HAS_OPENSSL)
namespace {

struct Browser : Folder {
    /// What report_probe.js sees of a report, in a narrow window.
    [[nodiscard]] std::string view(const std::string& arguments) const {
        const Outcome made = run("report -o page.html " + arguments);
        INFO(made.err);
        REQUIRE(made.status == 0);
        std::filesystem::copy(TINPROV_SOURCE "/tests/program/report_probe.js", path() / "probe.js",
                              std::filesystem::copy_options::overwrite_existing);
        write("probed.html", read("page.html") + "<script>" + read("probe.js") + "</script>");
        return shell(std::string("chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync "
                                 "--disable-background-networking --disable-component-update --user-data-dir=profile "
                                 "--window-size=500,900 --dump-dom probed.html") +
                     (geteuid() == 0 ? " --no-sandbox" : ""))
            .out;
    }

    [[nodiscard]] bool is_there() const {
        if (shell("command -v chromium").status == 0) return true;
        WARN("There is no chromium, so the page is not opened.");
        return false;
    }
};

} // namespace

TEST_CASE_METHOD(Browser, "A report shows a vertex's past, and answers the pointer") {
    if (!is_there()) return;
    CHECK_THAT(view("payments.csv --vertex offshore --threshold 3000"),
               says("title: Origins of what offshore holds\n") && says("56.6%, comes from victim-a") &&
                   says("last: At 2024-03-04 08:20:00: 7750\nfirst: At 2024-03-04 08:00:00: 4000\n") &&
                   says("rightmost: At 2024-03-04 08:20:00: 7750\none left: At 2024-03-04 08:00:00: 4000\n") &&
                   says("largest: victim-a\nby name: employer\n") &&
                   says("lot: 910 from employer reached offshore in 2 hops.\nhop: 2024-03-03 09:00:00\n") &&
                   says("command: tinprov report -o page.html payments.csv --vertex offshore --threshold 3000\n") &&
                   says(".band: 3\n.edge: 7\n.edge.back: 0\n.dot: 4\n.policies tbody tr: 3\noverflows: false"));
    CHECK_THAT(view("payments.csv --vertex offshore --budget 2"), says("unknownforgotten: it could be any origin"));
}

TEST_CASE_METHOD(Browser, "A report follows an origin round a cycle, and a hostile name stays text") {
    if (!is_there()) return;
    const std::string name = "</script><img src=x onerror=document.write(1)><!--" + std::string(200, 'w');
    write("in.csv", with_header("a," + name + ",1,9\n" + name + ",b,2,5\nb,a,3,2\n"));
    CHECK_THAT(view("in.csv --origin a"),
               says("title: Destinations of a\n") && says("largest: &lt;/script&gt;&lt;img") &&
                   says("img: 0\n.band: 3\n.edge: 3\n.edge.back: 1\n") && says("overflows: false"));
}

TEST_CASE_METHOD(Folder, "A report has the checksum of its input, be that a pipe, and needs one subject") {
    REQUIRE(shell("cat payments.csv | tinprov report - --vertex mule-1 -o page.html").status == 0);
    CHECK_THAT(read("page.html"), says(shell("sha256sum payments.csv").out.substr(0, 64)));
    CHECK_THAT(run("report payments.csv -o page.html").err, says("one vertex or origin"));
    CHECK_THAT(run("report payments.csv --vertex shop").err, says("--output is required"));
    CHECK_THAT(run("report payments.csv --origin saver --window 2 -o page.html").err, says("leave out --window"));
}

TEST_CASE_METHOD(Folder, "A report starts when something is first held, and says why nothing is") {
    const auto page = [&](const std::string& arguments) {
        REQUIRE(run("report payments.csv -o page.html " + arguments).status == 0);
        return read("page.html");
    };
    write("opening.csv", "shop,1000\n");
    CHECK_THAT(page("--vertex shop --opening opening.csv"),
               says(R"("points":[{"time":"2024-03-01T09:00:00","whole":"1000")"));
    CHECK_THAT(page("--origin victim-b --terminal offshore --opening opening.csv"),
               says(R"("points":[{"time":"2024-03-01T11:40:00")") && says("2450 of it at terminals"));
    CHECK_THAT(page("--vertex employer"), says("it only sent"));
}
#else
TEST_CASE_METHOD(Folder, "Without D3 or OpenSSL, report names the package to install") {
    const Outcome outcome = run("report payments.csv --vertex shop -o page.html");
    CHECK(outcome.status == 2);
    CHECK(!std::filesystem::exists(path() / "page.html"));
#ifndef TINPROV_HAS_D3
    CHECK_THAT(outcome.err, says("node-d3"));
#endif
#ifndef TINPROV_HAS_OPENSSL
    CHECK_THAT(outcome.err, says("libssl-dev"));
#endif
}
#endif
