#include "support/program.hpp"

#include <algorithm>

using namespace test;

namespace {

bool has_draft(const Folder& folder) {
    return std::ranges::any_of(std::filesystem::directory_iterator(folder.path()), [](const auto& entry) {
        return entry.path().filename().string().starts_with(".tinprov");
    });
}

struct LongAnswer : Folder {
    LongAnswer() {
        std::string text = with_header("");
        for (int i = 0; i < 30'000; ++i) text += "a,b" + std::to_string(i) + ",1,1\n";
        write("long.csv", text);
    }
};

} // namespace

TEST_CASE_METHOD(Folder,
                 "-o writes the answer in the format of its extension, through a link, and keeps the permissions") {
    write("real.txt", "old");
    REQUIRE(shell("chmod 640 real.txt && ln -s real.txt link.csv").status == 0);
    CHECK(run("origins payments.csv -o link.csv").out.empty());
    CHECK(read("real.txt") == run("origins payments.csv --format csv").out);
    CHECK(std::filesystem::status(path() / "real.txt").permissions() == std::filesystem::perms{0640});
    CHECK(run("origins payments.csv -o new.csv --format jsonl").status == 0);
    CHECK(read("new.csv").starts_with('{'));
    CHECK_FALSE(has_draft(*this));
}

TEST_CASE_METHOD(Folder, "-o writes .json as one array, and refuses an ending that names another format") {
    write("in.csv", with_header("a,b,1,5\nb,c,2,3\n"));
    REQUIRE(run("balances in.csv --top 2 -o all.json").status == 0);
    CHECK(read("all.json") == R"([{"vertex":"c","balance":3,"received":3,"sent":0,"born":0})"
                              "\n"
                              R"(,{"vertex":"b","balance":2,"received":5,"sent":3,"born":0})"
                              "\n]\n");
    CHECK(run("alerts in.csv --threshold 99 --sorted --format json").out == "[]\n");
    for (const std::string command : {"origins in.csv -o x.xlsx", "origins in.csv -o x.csv.gz",
                                      "origins in.csv -o x.html", "report in.csv --vertex b -o x.csv"})
        CHECK_THAT(run(command).err, says("names a format that"));
    CHECK(shell("ls x.*").status != 0);
}

TEST_CASE_METHOD(Folder, "-o adds to a log that it reaches through a descriptor, and keeps a file's owner") {
    const std::string balances = run("balances payments.csv").out;
    for (const std::string output : {"/dev/stderr 2>>log", "/dev/fd/3 3>>log", "log 2>>log"}) {
        write("log", "earlier\n");
        REQUIRE(run("balances payments.csv -o " + output).status == 0);
        CHECK(read("log") == "earlier\n" + balances);
    }
    if (shell("chown 12:34 log").status != 0) return; // Only root can.
    CHECK(shell("tinprov balances payments.csv -o log && stat -c %u:%g log").out == "12:34\n");
}

TEST_CASE_METHOD(LongAnswer, "-o leaves its file alone unless the answer is whole") {
    write("kept", "old");
    CHECK(run("origins payments.csv --vertex nobody -o kept").status == 1);
    CHECK_THAT(shell("ulimit -f 8; tinprov origins long.csv -o kept").err, says("cannot write kept: File too large"));
    // The writer's open returns once the program reads, which is after it has made its draft.
    CHECK(shell("mkfifo pipe; tinprov origins pipe -o kept & exec 3>pipe; kill $!; wait $!").status == 128 + 15);
    CHECK(read("kept") == "old");
    CHECK_FALSE(has_draft(*this));
    CHECK_THAT(error(1, "origins payments.csv -o absent/file"), says("cannot write absent/file: No such file"));
    CHECK_THAT(error(2, "origins payments.csv -o ./payments.csv"), says("would replace an input"));
}

TEST_CASE_METHOD(LongAnswer, "A full disk is an error, and a closed pipe ends quietly") {
    if (std::filesystem::exists("/dev/full")) {
        CHECK_THAT(error(1, "origins payments.csv >/dev/full"), says("No space left"));
        CHECK_THAT(error(1, "origins payments.csv -o /dev/full"), says("No space left"));
    }
    const Outcome outcome = shell("(tinprov origins long.csv; echo $? >status) | head -n 1");
    CHECK(outcome.err.empty());
    CHECK(read("status") == "0\n");
}

TEST_CASE_METHOD(Folder, "No control character from a file reaches a note, an error or inspect") {
    write("in.csv", "\x1B[2Jtitle\nfrom,to,time,amount,token,\x1B]0;x\a\n=a,b,1,1,\x1B[1m,\nb,c,\x1B[3m,1,\x1B[1m,\n");
    for (const char* const command :
         {"origins in.csv", "origins in.csv --quantity x", "inspect in.csv --skip-bad --asset token --stats"}) {
        const Outcome outcome = run(command);
        CHECK_THAT(outcome.out + outcome.err, says("\\u001b") && !says("\x1B") && !says("\a"));
    }
}

TEST_CASE_METHOD(Folder, "A long run shows progress on a terminal, and none in a pipe") {
    write("slow.sh", "(sleep 1; cat payments.csv) | tinprov balances -");
    CHECK(shell("sh slow.sh").err.empty());
    if (shell("script --version").status != 0) return;
    CHECK_THAT(shell("script -qec 'sh slow.sh' /dev/null </dev/null").out,
               says("\r\x1B[Kreading") && says("\r\x1B[Kvertex "));
}
