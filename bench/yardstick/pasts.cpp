// No baseline can answer about the past at this size, so the unit is one pass that tracks balances only.
#include "contenders.hpp"
#include "parts.hpp"
#include "textbook_lots.hpp"
#include "textbook_mixtures.hpp"

#include <fmt/format.h>
#include <tinprov/history.hpp>
#include <tinprov/index.hpp>

namespace yardstick {
namespace {

struct WholeRow {
    std::uint32_t source;
    std::uint32_t destination;
    std::int64_t time;
    std::int64_t quantity;
};

Stream stream_for(const Settings& settings) {
    return settings.file.empty() ? generate("bitcoin", settings.scale, settings.seed) : read_stream(settings.file);
}

/// Prints a row for `contender`, and returns its outcome.
Outcome add_row(const std::string& name, const Stream& stream, std::size_t rounds, std::invocable auto contender) {
    const auto [pass, ours] =
        in_turn(rounds, [&] { return run_baseline(stream, baseline<textbook::Balances>); }, contender);
    fmt::print("| {} | {:.3f} | {:.1f} | {:.2g} | {:.1f} |\n", name, pass.seconds, ours.seconds / pass.seconds,
               ours.question_seconds / pass.seconds, ours.mebibytes * 0x1p20 / static_cast<double>(stream.rows.size()));
    return ours;
}

/// Its answers are checked on the stream's first rows, where the baseline's lists still fit in memory.
void add_history(const Stream& stream, std::size_t rounds) {
    const auto history = library<tinprov::History<>>;
    Stream start;
    for (const Row& row : stream.rows | std::views::take(50'000)) start.add(row.source, row.destination, row.quantity);
    if (!run_library(start, history).agrees_with(run_baseline(start, baseline<textbook::Sparse>)))
        throw std::runtime_error("the history's answers differ from the baseline's");
    add_row("History", stream, rounds, [&] { return run_library(stream, history); });
}

/// An index answers about the middle of the stream, and a baseline that stops there says what is right.
template <class Policy>
    requires requires { typename tinprov::Index<Policy>; }
void add_index(const std::string& name, const Stream& stream, std::size_t rounds, Maker auto theirs) {
    std::vector<WholeRow> rows;
    rows.reserve(stream.rows.size());
    for (const Row& row : stream.rows)
        rows.push_back({row.source, row.destination, row.time, static_cast<std::int64_t>(row.quantity)});
    Stream half = stream;
    half.rows.resize((rows.size() + 1) / 2);
    const auto ask = [&](const tinprov::Index<Policy>& index, std::size_t probe) {
        return digest_of(index.provenance(probed(half, probe), half.rows.back().time));
    };
    const Outcome ours =
        add_row(name, stream, rounds, [&] { return isolated([&] { return tinprov::Index<Policy>(rows); }, ask); });
    if (!ours.agrees_with(run_baseline(half, theirs)))
        throw std::runtime_error("the index's answers differ from the baseline's; it needs whole quantities");
}

} // namespace

void compare_pasts(const Settings& settings) {
    const Stream stream = stream_for(settings);
    fmt::print(
        "| | A pass, s | Building, passes | A question, passes | Bytes a row |\n| --- | --: | --: | --: | --: |\n");
    if (settings.wants("history", "bitcoin")) add_history(stream, settings.rounds);
    if (settings.wants("fifo", "bitcoin"))
        add_index<tinprov::Fifo>("Index, FIFO", stream, settings.rounds, baseline<textbook::Fifo>);
    if (settings.wants("lifo", "bitcoin"))
        add_index<tinprov::Lifo>("Index, LIFO", stream, settings.rounds, baseline<textbook::Lifo>);
}

} // namespace yardstick
