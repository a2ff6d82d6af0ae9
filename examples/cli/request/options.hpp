// The verbs and their options, as data. The parser, the keys of a case file, the help, the man page and the
// completions are all made from it.
#pragma once

#include "request/request.hpp"

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

inline constexpr std::string_view program_summary =
    "Tells where what each vertex of a network holds came from, by which route, and where it went";

inline constexpr std::string_view program_terms =
    R"(What a vertex (an account, address or place) sends beyond its balance is "born" there.
That vertex is the "origin" of this quantity, however often it is passed on.
A "lot" is a quantity of one origin that moves as one piece, until a payment splits it.
)";

struct VerbHelp {
    Verb verb;
    const char* name;
    const char* summary;
    const char* example; ///< The options, for the sample payments.csv.
};

inline constexpr std::array verbs{
    VerbHelp{Verb::origins, "origins", "Where each vertex's balance came from", "--vertex shop --policy all"},
    VerbHelp{Verb::destinations, "destinations", "Who holds an origin's quantity now", "--origin victim-a"},
    VerbHelp{Verb::trace, "trace", "The rows that carried an origin, each with its file and line",
             "--origin victim-a --to offshore"},
    VerbHelp{Verb::bounds, "bounds", "The least and the most of an origin that a vertex can hold, under any policy",
             "--origin victim-a --vertex offshore"},
    VerbHelp{Verb::reach, "reach", "The vertices that a chain of rows leads to or from, whatever the amounts",
             "--origin victim-b --hops 3"},
    VerbHelp{Verb::rank, "rank", "Vertices ranked for signs of smurfing, passing through or round-tripping",
             "--sort pass_through --top 5"},
    VerbHelp{Verb::balances, "balances", "What each vertex holds, received and sent, and what was born there",
             "--top 10"},
    VerbHelp{Verb::paths, "paths", "The route of each lot, with the time of each hop",
             "--vertex offshore --via mule-1"},
    VerbHelp{Verb::flows, "flows", "How much of an origin crossed each edge", "--mark destination=mule-1 --format csv"},
    VerbHelp{Verb::alerts, "alerts", "Large balances that came entirely through intermediaries", "--threshold 5000"},
    VerbHelp{Verb::timeline, "timeline", "One vertex's balance and origins over time",
             "--vertex shop --every 1d --top 3"},
    VerbHelp{Verb::inspect, "inspect", "How a file is read, its totals, and the memory that each policy would need",
             "--skip-bad"},
    VerbHelp{Verb::report, "report", "An HTML page with the finding, routes and cited rows for one vertex or origin",
             "--vertex offshore -o offshore.html"},
    VerbHelp{Verb::index, "index", "Read a large input once, into a file that makes later questions fast",
             "--show time -o payments.index"}};

struct Option {
    enum class Use : std::uint8_t { once, required, repeatable };

    const char* heading;
    std::string name;  ///< Such as "--top", or "-o,--output".
    std::string value; ///< What the help calls it. Empty for a flag.
    std::string help;
    std::function<void(const std::string&)> assign; ///< Throws `BadValue`.
    Use use = Use::once;
    std::vector<std::string_view> choices = {};
    bool is_by_file = false;  ///< Each input of a case file may have its own value.
    bool takes_lists = false; ///< A value may be @FILE.

    /// The long name without its dashes, as a case file has it.
    [[nodiscard]] std::string key() const { return name.substr(name.find("--") + 2); }

    /// Whether most people need it, so that --help lists it, and not only --help-all.
    [[nodiscard]] bool is_common() const;
};

/// A verb's options, which write to `request`.
[[nodiscard]] std::vector<Option> options_of(Verb verb, Request& request);

/// Without --labels, --label-columns names two columns of the input. This follows the last `assign`, and throws
/// `UsageError`.
void split_label_columns(Request& request);

} // namespace cli
