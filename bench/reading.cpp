// From a large CSV file to a FIFO answer for one vertex, beside mawk, and DuckDB where it is installed.
#include "process.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/os.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using namespace bench;
namespace fs = std::filesystem;

constexpr std::uint64_t first_second = 1'600'000'000;
constexpr std::uint64_t rows_a_second = 4;

#if defined(TINPROV_HAS_D3) && defined(TINPROV_HAS_OPENSSL)
constexpr bool makes_reports = true;
#else
constexpr bool makes_reports = false;
#endif

struct Shape {
    std::uint64_t rows = 10'000'000;
    std::uint64_t addresses = 2'000'000;
    bool is_shuffled = false;
};

std::string address(std::uint64_t number) {
    const auto scrambled = [&] {
        number = (number + 1) * 0x9E37'79B9'7F4A'7C15U;
        return number ^= number >> 29U;
    };
    const std::array words{scrambled(), scrambled(), scrambled()};
    return fmt::format("0x{:016x}{:016x}{:08x}", words[0], words[1], words[2] >> 32U);
}

/// Low-numbered addresses are the busiest. Amounts spread evenly over the magnitudes from 2^40 to 2^64.
void write_file(const fs::path& path, const Shape& shape, std::uint64_t seed) {
    std::mt19937_64 random(seed);
    const auto party = [&] {
        const double skewed = std::pow(std::generate_canonical<double, 53>(random), 2);
        return address(static_cast<std::uint64_t>(skewed * static_cast<double>(shape.addresses)));
    };
    auto file = fmt::output_file(path.string());
    file.print("from,to,time,value\n");
    for (std::uint64_t row = 0; row < shape.rows; ++row) {
        const std::uint64_t second = (shape.is_shuffled ? random() % shape.rows : row) / rows_a_second;
        const std::uint64_t shift = random() % 24;
        const std::uint64_t amount = (random() >> shift) | 1U;
        const std::string source = party();
        const std::string destination = row == 0 ? address(0) : party();
        file.print("{},{},{},{}\n", source, destination, first_second + second, amount);
    }
}

/// From the line "names: 12, in 3.5 MiB" of --stats.
double bytes_of_names(const fs::path& log) {
    std::ifstream in(log);
    std::string word;
    while (in >> word && word != "names:") {
    }
    double size = 0;
    if (!(in >> word >> word >> size >> word)) throw std::runtime_error("--stats gives no size for the names");
    return size * std::pow(1024, 1 + std::string("KMGT").find(word[0]));
}

struct Contender {
    std::string name;
    std::vector<std::string> command;
    std::vector<Usage> runs{};
};

bool has_duckdb(const fs::path& log) try {
    run({"duckdb", "--version"}, log);
    return true;
} catch (const std::runtime_error&) {
    return false;
}

/// The first is the one that the others are measured by, and the last is tinprov's plain question.
std::vector<Contender> contenders(const fs::path& file, const fs::path& log) {
    std::vector<Contender> all{{"mawk adds up a column", {"mawk", "-F,", "{s+=$4}", file}}};
    if (has_duckdb(log)) {
        const std::string rows = fmt::format("read_csv($${}$$, header = true, columns = {{source: VARCHAR, "
                                             "destination: VARCHAR, time: BIGINT, value: UBIGINT}})",
                                             file.string());
        const std::string nets = "SELECT unnest([source, destination]) AS address, "
                                 "unnest([-value::HUGEINT, value]) AS change FROM " +
                                 rows;
        all.push_back({"DuckDB adds up a column", {"duckdb", "-c", "SELECT sum(value) FROM " + rows}});
        all.push_back(
            {"DuckDB nets by address",
             {"duckdb", "-c", "SELECT address, sum(change) FROM (" + nets + ") GROUP BY 1 ORDER BY 2 LIMIT 5"}});
    }
    all.push_back({"tinprov traces a vertex", {TINPROV_PROGRAM, "origins", file, "--vertex", address(0), "--stats"}});
    return all;
}

void take_turns(std::vector<Contender>& all, std::size_t rounds, const fs::path& log) {
    for (std::size_t round = 0; round < rounds; ++round)
        for (Contender& contender : all) contender.runs.push_back(run(contender.command, log));
}

/// Other work on the same file, beside the plain question.
void compare_verbs(const Shape& shape, const fs::path& file, std::size_t rounds, const fs::path& log) {
    const fs::path index = fs::path(file).replace_extension("index");
    const fs::path page = fs::path(file).replace_extension("html");
    const std::string halfway = std::to_string(first_second + (shape.rows / rows_a_second / 2));
    const auto origins = [](const fs::path& input, const std::vector<std::string>& more = {}) {
        std::vector<std::string> command{TINPROV_PROGRAM, "origins", input, "--vertex", address(0)};
        command.insert(command.end(), more.begin(), more.end());
        return command;
    };
    std::vector<Contender> all{{"the plain question", origins(file)},
                               {"inspect", {TINPROV_PROGRAM, "inspect", file}},
                               {"report", {TINPROV_PROGRAM, "report", file, "--vertex", address(0), "-o", page}},
                               {"index", {TINPROV_PROGRAM, "index", file, "-o", index}},
                               {"the question, of the index", origins(index)},
                               {"the same halfway", origins(index, {"--at", halfway})},
                               {"the same under LIFO", origins(index, {"--policy", "lifo"})}};
    std::erase_if(all, [&](const Contender& contender) { return contender.name == "report" && !makes_reports; });
    take_turns(all, rounds, log);
    fmt::print("| | Seconds | Times the plain question |\n| --- | --: | --: |\n");
    for (const Contender& contender : all) {
        const double seconds = median(contender.runs).seconds;
        fmt::print("| {} | {:.3f} | {:.4f} |\n", contender.name, seconds, seconds / median(all.front().runs).seconds);
    }
    fmt::print("\nThe index has {} MiB, and the file {}.\n\n", file_size(index) >> 20U, file_size(file) >> 20U);
}

void compare(const Shape& shape, const fs::path& folder, std::size_t rounds, std::uint64_t seed) {
    const fs::path file = folder / "rows.csv";
    const fs::path log = folder / "log";
    write_file(file, shape, seed);
    std::vector<Contender> all = contenders(file, log);
    take_turns(all, rounds, log);

    fmt::print("| Rows {} | Seconds | Times mawk | Peak, MiB |\n| --- | --: | --: | --: |\n",
               shape.is_shuffled ? "shuffled" : "in order of time");
    for (const Contender& contender : all) {
        const Usage usage = median(contender.runs);
        fmt::print("| {} | {:.2f} | {:.2f} | {:.0f} |\n", contender.name, usage.seconds,
                   usage.seconds / median(all.front().runs).seconds, usage.peak_bytes / 0x1p20);
    }
    const double names = bytes_of_names(log);
    fmt::print("\ntinprov takes {:.0f} MiB for the names, and {:.1f} bytes a row beside them.\n\n", names / 0x1p20,
               (median(all.back().runs).peak_bytes - names) / static_cast<double>(shape.rows));
    compare_verbs(shape, file, rounds, log);
}

} // namespace

int main(int count, char** words) {
    try {
        Shape shape;
        std::size_t rounds = 5;
        std::uint64_t seed = 1;
        CLI::App app("Times tinprov beside mawk and DuckDB on a generated file of about 115 bytes a row.");
        app.add_option("--rows", shape.rows)->check(CLI::PositiveNumber)->capture_default_str();
        app.add_option("--addresses", shape.addresses)->check(CLI::PositiveNumber)->capture_default_str();
        app.add_option("--rounds", rounds)->check(CLI::PositiveNumber)->capture_default_str();
        app.add_option("--seed", seed)->capture_default_str();
        CLI11_PARSE(app, count, words);

        const ScratchFolder folder;
        for (const bool is_shuffled : {false, true})
            compare({shape.rows, shape.addresses, is_shuffled}, folder.path(), rounds, seed);
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 1;
    }
}
