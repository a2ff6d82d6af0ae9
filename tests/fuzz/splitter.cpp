// Records do not depend on where the text is cut.
#include "input/formats/splitter.hpp"

#include "fuzz.hpp"

#include <string>
#include <tuple>
#include <vector>

using cli::Splitter;

namespace {

using Records = std::vector<std::tuple<Splitter::Outcome, std::size_t, std::vector<std::string>>>;

/// Returns the text that is left.
std::string_view split(std::string_view text, bool is_last, char delimiter, Records& records) {
    Splitter splitter(delimiter);
    splitter.start(text, is_last);
    for (auto outcome = splitter.split(); outcome != Splitter::Outcome::none; outcome = splitter.split()) {
        if (outcome != Splitter::Outcome::record && outcome != Splitter::Outcome::text_after_quote) break;
        records.emplace_back(outcome, splitter.lines(),
                             std::vector<std::string>(splitter.fields().begin(), splitter.fields().end()));
    }
    return splitter.rest();
}

} // namespace

void fuzz(std::string_view input) {
    if (input.empty()) return;
    const std::size_t cut = static_cast<unsigned char>(input.back()) % input.size();
    input.remove_suffix(1);
    for (const char delimiter : {',', '\t', ' '}) {
        Records whole;
        Records pieces;
        split(input, true, delimiter, whole);
        const std::size_t left = split(input.substr(0, cut), false, delimiter, pieces).size();
        split(input.substr(cut - left), true, delimiter, pieces);
        require(whole == pieces);
    }
}
