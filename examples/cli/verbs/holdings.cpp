// The verbs that describe one moment.
#include "verbs/verbs.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace cli {
namespace {

constexpr std::string_view holds_nothing = "nothing is held there at that time; the verb timeline shows what was";

void run_to_end(Inquiry& inquiry, Answer& answer) {
    inquiry.begin();
    inquiry.use_up_rows();
    answer.allow_output();
}

/// Lets through the first --top records of a vertex.
class TopFilter {
public:
    TopFilter(const Request& request, Answer& answer)
        : top_(request.top.value_or(std::numeric_limits<std::size_t>::max())), answer_(&answer) {}

    void start_vertex() { rank_ = 0; }

    /// What a window or a budget has forgotten always shows.
    bool admits(tinprov::Origin origin) {
        if (origin == tinprov::Origin::unknown() || rank_++ < top_) return true;
        answer_->leave_out();
        return false;
    }

private:
    std::size_t top_;
    Answer* answer_;
    std::size_t rank_ = 0;
};

Cell group_cell(const Spelling& spell, const tinprov::Grouped& scope, VertexId v) {
    const bool is_grouped = v < scope.group_of.size() && scope.group_of[v] != tinprov::Grouped::none;
    return spell.origin(is_grouped ? tinprov::Origin::group(scope.group_of[v]) : tinprov::Origin::other());
}

} // namespace

void origins(Inquiry& inquiry, Answer& answer) {
    answer.begin({"vertex", "origin", "kind", "quantity", "share"}, holds_nothing);
    run_to_end(inquiry, answer);
    const Spelling& spell = inquiry.spell();
    TopFilter top(inquiry.request(), answer);
    for (const VertexId v : inquiry.subjects()) {
        std::vector<Portion> portions = inquiry.engine().provenance(v);
        std::ranges::sort(portions, comes_before);
        const Wide balance = inquiry.engine().balance(v);
        top.start_vertex();
        for (const auto& [origin, quantity] : portions)
            if (top.admits(origin))
                answer.add({spell.vertex(v), spell.origin(origin), Spelling::kind(origin), spell.amount(quantity),
                            Spelling::share(quantity, balance)});
    }
}

void balances(Inquiry& inquiry, Answer& answer) {
    const auto* const groups = std::get_if<tinprov::Grouped>(&inquiry.setup().scope);
    std::vector<std::string_view> fields{"vertex", "balance", "received", "sent", "born"};
    if (groups != nullptr) fields.emplace_back("group");
    answer.begin(fields, holds_nothing);
    run_to_end(inquiry, answer);
    const Spelling& spell = inquiry.spell();
    const Engine& engine = inquiry.engine();

    std::vector<VertexId> vertices = inquiry.subjects();
    if (inquiry.request().top && !inquiry.asked().empty())
        std::ranges::stable_sort(vertices, std::greater{}, [&](VertexId v) { return engine.balance(v); });
    TopFilter top(inquiry.request(), answer);
    for (const VertexId v : vertices) {
        if (!top.admits(tinprov::Origin::vertex(v))) continue;
        const auto [received, sent, born] = engine.account(v);
        std::vector record{spell.vertex(v), spell.amount(engine.balance(v)), spell.amount(received), spell.amount(sent),
                           spell.amount(born)};
        if (groups != nullptr) record.push_back(group_cell(spell, *groups, v));
        answer.add(record);
    }
}

void paths(Inquiry& inquiry, Answer& answer) {
    const Request& request = inquiry.request();
    std::vector<VertexId> via = inquiry.network().vertices_named(inquiry.question().via);
    std::ranges::sort(via);
    const auto is_via = [&](VertexId v) { return std::ranges::binary_search(via, v); };

    answer.begin({"vertex", "origin", "kind", "quantity", "path", "times"},
                 request.via.empty() ? holds_nothing : "no lot that is held there has passed through --via");
    run_to_end(inquiry, answer);
    const Spelling& spell = inquiry.spell();
    TopFilter top(request, answer);
    for (const VertexId v : inquiry.subjects()) {
        const Lots lots = inquiry.engine().lots(v);
        std::vector<std::size_t> order(lots.portions.size());
        std::iota(order.begin(), order.end(), std::size_t{0});
        std::ranges::stable_sort(order, comes_before,
                                 [&](std::size_t i) -> const Portion& { return lots.portions[i]; });
        top.start_vertex();
        for (const std::size_t i : order) {
            const auto& [origin, quantity] = lots.portions[i];
            if (!request.via.empty() && std::ranges::none_of(lots.path(i).vertices, is_via)) continue;
            if (!top.admits(origin)) continue;
            const tinprov::Path<Instant> path = lots.path(i);
            answer.add({spell.vertex(v), spell.origin(origin), Spelling::kind(origin), spell.amount(quantity),
                        Cell::list(path.vertices, " > ", [&](VertexId stop) { return spell.vertex(stop); }),
                        Cell::list(path.times, " ", [&](Instant time) { return spell.time(time); })});
        }
    }
}

} // namespace cli
