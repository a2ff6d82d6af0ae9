// Times the program on shapes of input that invite quadratic work, at one size and at ten times that.
#include "process.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/os.h>

#include <iterator>
#include <sstream>

namespace {

using namespace bench;

/// Writes k lines, in which {0} is the line's number and {1} twice k.
void write_lines(fmt::ostream& file, std::size_t k, std::string_view line) {
    for (std::size_t i = 0; i < k; ++i) file.print(fmt::runtime(line), i, 2 * k);
}

struct Shape {
    std::string_view name;
    std::vector<std::string_view> rows; ///< Each is written k times.
    std::string_view list;              ///< So is this, to the file `list`.
    std::string_view command;
};

constexpr std::string_view hub = "v{0},a,{0},2,X,h{0}\n";
constexpr std::string_view ping_pong = "a,b,{1},{1},X,p{0}\nb,a,{1},{1},X,q{0}\n";
constexpr std::string_view payouts = "a,w{0},{1},1,X,p{0}\n";
constexpr std::string_view assets = "v{0},w{0},1,2,T{0},h{0}\nw{0},x{0},2,1,T{0},p{0}\n";

std::vector<Shape> shapes() {
    return {{"Hub", {hub}, "", "timeline --vertex a --top 3"},
            {"Hub", {hub}, "", "timeline --vertex a --top 3 --policy sparse"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "timeline --vertex a --top 3 --policy lrb"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "alerts --threshold 1"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "alerts --threshold 1 --policy sparse"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "trace --origin v0"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "trace --origin v0 --to a"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "bounds --origin v0"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "reach --vertex a"},
            {"Hub, ping-pong", {hub, ping_pong}, "", "rank"},
            {"Hub, payouts", {hub, payouts}, "", "trace --origin v0 --policy all"},
            {"Hub, payouts", {hub, payouts}, "", "alerts --threshold 0 --policy sparse"},
            {"Hub, a mark a row", {hub}, "hash=h{0}\n", "destinations --mark @list"},
            {"Hub, a mark a row", {hub}, "hash~h{0:06}\n", "origins --mark @list"},
            {"Hub, a test a row", {hub}, "hash!=p{0}\n", "origins --where @list"},
            {"Hub, all listed", {hub, payouts}, "v{0}\n", "destinations --origin @list --vertex @list"},
            {"Assets, an opening each", {assets}, "v{0},5,T{0}\n", "origins --asset token --opening list"},
            {"Assets, an origin each", {assets}, "v{0}\n", "destinations --asset token --origin @list"},
            {"Assets, an origin each", {assets}, "v{0}\n", "flows --asset token --origin @list"},
            {"Assets, a vertex each", {assets}, "w{0}\n", "origins --asset token --vertex @list"},
            {"Assets, a mark each", {assets}, "hash=h{0}\n", "destinations --asset token --mark @list"},
            {"Assets", {assets}, "", "inspect --asset token"}};
}

double seconds_of(const Shape& shape, std::size_t k, std::size_t rounds) {
    auto rows = fmt::output_file("rows.csv");
    rows.print("from,to,time,amount,token,hash\n");
    for (const std::string_view lines : shape.rows) write_lines(rows, k, lines);
    rows.close();
    auto list = fmt::output_file("list");
    write_lines(list, k, shape.list);
    list.close();

    std::istringstream words(fmt::format("{} rows.csv", shape.command));
    std::vector<std::string> command{TINPROV_PROGRAM};
    std::copy(std::istream_iterator<std::string>(words), {}, std::back_inserter(command));
    std::vector<Usage> runs(rounds);
    for (Usage& usage : runs) usage = run(command, "log");
    return median(runs).seconds;
}

} // namespace

int main(int count, char** words) {
    try {
        std::size_t size = 10'000;
        std::size_t rounds = 3;
        CLI::App app("Times tinprov on hubs, marks and assets, at a size and at ten times that.");
        app.add_option("--size", size)->check(CLI::PositiveNumber)->capture_default_str();
        app.add_option("--rounds", rounds)->check(CLI::PositiveNumber)->capture_default_str();
        CLI11_PARSE(app, count, words);

        const ScratchFolder folder;
        std::filesystem::current_path(folder.path());
        fmt::print("| Shape | Command | Seconds | At ten times the size | Ratio |\n| --- | --- | --: | --: | --: |\n");
        for (const Shape& shape : shapes()) {
            const double small = seconds_of(shape, size, rounds);
            const double large = seconds_of(shape, 10 * size, rounds);
            fmt::print("| {} | `{}` | {:.2f} | {:.2f} | {:.1f} |\n", shape.name, shape.command, small, large,
                       large / small);
            std::fflush(stdout);
        }
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 1;
    }
}
