#include "support/program.hpp"
#include "support/streams.hpp"

#include <fmt/format.h>

using namespace test;

namespace {

/// Its rows of weights are wide enough to share out, and there are enough of them for several steps.
std::string many_origins() {
    std::string rows;
    for (const auto& [source, destination, time, quantity] : random_stream({30, 1600, 5, 45'000}, 1))
        rows += fmt::format("v{},v{},{},{}\n", source, destination, time + 10, quantity);
    return rows;
}

} // namespace

TEST_CASE_METHOD(Folder, "The number of threads changes no answer") {
    write("in.csv", "source,destination,time,quantity\n" + many_origins());
    for (const std::string question :
         {"origins --policy dense --vertex v3", "origins --policy sparse --vertex v3 --sorted",
          "origins --policy all --vertex v3", "destinations --policy all --origin v40",
          "trace --policy all --origin v40"}) {
        const std::string alone = records(question + " in.csv --threads 1");
        CHECK(!alone.empty());
        for (const std::string threads : {"2", "7"}) CHECK(records(question + " in.csv --threads " + threads) == alone);
    }
}

TEST_CASE_METHOD(Folder, "Policies that run side by side name the same overdraft") {
    write("in.csv", "source,destination,time,quantity\n" + many_origins());
    const std::string question = "origins in.csv --policy all --vertex v3 --strict --threads ";
    CHECK_THAT(error(1, question + "3"), says("an overdraft that --strict refuses"));
    CHECK(error(1, question + "3") == error(1, question + "1"));
    CHECK_THAT(error(2, question + "0"), says("--threads"));
}

TEST_CASE_METHOD(Folder, "Threads do not make a run need more memory than it has") {
    std::string rows = "source,destination,time,quantity\n";
    Dice dice(1);
    for (int time = 0; time < 40'000; ++time) {
        const std::uint32_t source = dice.below(1600);
        rows += fmt::format("v{},v{},{},{}\n", source, dice.below(1600), time, 1 + (time % 97));
    }
    write("in.csv", rows);
    const auto rows_that_fit = [&](const std::string& threads) {
        const std::string message =
            error(1, "origins in.csv --vertex v3 --max-memory 20M --policy dense --threads " + threads);
        REQUIRE_THAT(message, says("error: after ") && says("would need more than"));
        return std::stoi(message.substr(message.find_first_of("0123456789")));
    };
    // Sharing out the origins would cost a tenth.
    CHECK(rows_that_fit("2") > rows_that_fit("1") * 96 / 100);
    CHECK_THAT(error(1, "origins in.csv --max-memory 10M --policy all --threads 2"), !says("after 0 of"));
}

TEST_CASE_METHOD(Folder, "inspect finds the same memory side by side, be there too little for two at once") {
    std::string rows;
    for (const auto& [source, destination, time, quantity] : random_stream({20, 100, 500, 101'000}, 1))
        rows += fmt::format("v{},v{},{},{}\n", source, destination, time + 10, quantity);
    write("in.csv", with_header(rows));
    for (const std::string memory : {"1G", "10M"}) {
        const std::string question = "inspect in.csv --max-memory " + memory;
        CHECK(records(question + " --threads 5") == records(question + " --threads 1"));
    }
}

TEST_CASE_METHOD(Folder, "Assets that run side by side give the answers, notes and errors of one thread") {
    std::string rows = "source,destination,time,quantity,asset\n";
    Dice dice(1);
    for (const auto& [source, destination, time, quantity] : random_stream({40, 200, 5, 60'000}, 1))
        rows += fmt::format("v{},v{},{},{},coin{}\n", source, destination, time + 10, quantity, dice.below(40));
    write("in.csv", rows);
    for (const std::string question :
         {"origins --vertex v3", "origins --policy proportional --at 9000", "origins --policy all --vertex v3",
          "destinations --origin v50 --policy lifo --terminal v2", "paths --vertex v3", "balances",
#ifdef TINPROV_HAS_METIS
          "origins --vertex v3 --clusters 4",
#endif
          "origins --strict"}) {
        const Outcome alone = run(question + " in.csv --asset asset --threads 1");
        const Outcome together = run(question + " in.csv --asset asset --threads 2");
        INFO(question << '\n' << alone.err);
        CHECK(alone.status == (question.ends_with("--strict") ? 1 : 0));
        CHECK(together.status == alone.status);
        CHECK(together.out == alone.out);
        CHECK(together.err == alone.err);
    }
}
