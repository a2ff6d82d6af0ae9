#include "report/diagram.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>
#include <tuple>
#include <unordered_map>

namespace cli {
namespace {

class Drawing {
public:
    explicit Drawing(std::span<const Arrow> arrows) : arrows_(arrows) {
        for (std::size_t i = 0; i < arrows.size(); ++i) {
            for (Side* const side : {&sides_[arrows[i].from].out, &sides_[arrows[i].to].in}) {
                side->sum += arrows[i].size;
                if (!side->largest || arrows[i].size > arrows[*side->largest].size) side->largest = i;
            }
        }
    }

    [[nodiscard]] std::optional<std::size_t> largest_at(Node node, bool comes_in) const {
        const auto found = sides_.find(node);
        return found == sides_.end() ? std::nullopt : (comes_in ? found->second.in : found->second.out).largest;
    }

    /// Draws this arrow with a route to it and a route on from it, if all of that fits the diagram.
    void add_route_through(std::size_t index) {
        constexpr std::size_t most_nodes = 20;
        constexpr std::size_t most_arrows = 26;
        std::set<std::size_t> chosen = chosen_;
        std::set<Node> nodes = nodes_;
        chosen.insert(index);
        const bool is_new_source = nodes.insert(arrows_[index].from).second;
        if (nodes.insert(arrows_[index].to).second) extend(arrows_[index].to, true, chosen, nodes);
        if (is_new_source) extend(arrows_[index].from, false, chosen, nodes);
        if (nodes.size() > most_nodes || chosen.size() > most_arrows) return;
        chosen_ = std::move(chosen);
        nodes_ = std::move(nodes);
    }

    [[nodiscard]] std::vector<std::size_t> chosen() const { return {chosen_.begin(), chosen_.end()}; }

private:
    struct Side {
        double sum = 0;
        std::optional<std::size_t> largest;
    };
    struct Sides {
        Side in;
        Side out;
    };

    /// Follows the largest arrows from `node`, forwards if it `goes_on`. Stops at a node that is already drawn, or at a
    /// vertex where more stays (backwards: is born) than the next arrow carries.
    void extend(Node node, bool goes_on, std::set<std::size_t>& chosen, std::set<Node>& nodes) const {
        constexpr int most_steps = 8;
        for (int step = 0; step < most_steps; ++step) {
            const auto& [in, out] = sides_.at(node);
            const auto& [near, far] = goes_on ? std::tie(in, out) : std::tie(out, in);
            if (!far.largest) return;
            const Arrow& next = arrows_[*far.largest];
            if (node < first_transaction && next.size < near.sum - far.sum) return;
            chosen.insert(*far.largest);
            node = goes_on ? next.to : next.from;
            if (!nodes.insert(node).second) return;
        }
    }

    std::span<const Arrow> arrows_;
    std::unordered_map<Node, Sides> sides_;
    std::set<std::size_t> chosen_;
    std::set<Node> nodes_;
};

} // namespace

std::vector<std::size_t> arrows_to_draw(std::span<const Arrow> arrows, std::span<const Node> featured,
                                        bool features_destinations) {
    constexpr std::size_t most_tried = 200;
    Drawing drawing(arrows);
    for (const Node node : featured)
        if (const auto largest = drawing.largest_at(node, features_destinations)) drawing.add_route_through(*largest);

    std::vector<std::size_t> by_size(arrows.size());
    std::iota(by_size.begin(), by_size.end(), std::size_t{0});
    const std::span tried = std::span(by_size).first(std::min(by_size.size(), most_tried));
    std::ranges::partial_sort(by_size, by_size.begin() + std::ssize(tried), {},
                              [&](std::size_t i) { return std::pair(-arrows[i].size, i); });
    for (const std::size_t i : tried) drawing.add_route_through(i);
    return drawing.chosen();
}

} // namespace cli
