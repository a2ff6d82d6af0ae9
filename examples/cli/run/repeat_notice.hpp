#pragma once

#include "base/notes.hpp"
#include "base/text.hpp"
#include "input/network.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <string>

namespace cli {

/// Tells of the rows that equal an earlier one: in a warning where they count twice, and with --distinct in a note.
class RepeatNotice {
public:
    RepeatNotice(bool is_distinct, Notes& notes) : is_distinct_(is_distinct), notes_(&notes) {}

    /// For each asset, once all its rows are read.
    void add(const Network& network) {
        const auto& [rows, quantity] = network.repeats();
        if (rows == 0) return;
        if (++assets_ > most_assets) {
            other_rows_ += rows;
            return;
        }
        const std::string amount = decimal_text(quantity.str(), -network.dataset().scale());
        say(fmt::format("{} an earlier one in every column, with a quantity of {}{}",
                        counted(rows, "row repeats", "rows repeat"), amount,
                        network.asset() ? " in " + quote(network.asset().value_or("")) : ""));
    }

    void finish() const {
        if (other_rows_ > 0)
            say(fmt::format("{} an earlier one in {}", counted(other_rows_, "more row repeats", "more rows repeat"),
                            counted(assets_ - most_assets, "other asset", "other assets")));
    }

private:
    static constexpr std::size_t most_assets = 5;

    void say(const std::string& finding) const {
        if (is_distinct_)
            notes_->note(finding + "; --distinct leaves the repeats out");
        else
            notes_->warn(finding + "; repeats count too, unless you give --distinct, as exports that overlap need");
    }

    bool is_distinct_;
    Notes* notes_;
    std::size_t assets_ = 0;
    std::size_t other_rows_ = 0;
};

} // namespace cli
