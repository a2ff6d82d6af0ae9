// The verbs that start from a vertex, and say what it has.
#include "verbs/lines.hpp"
#include "verbs/remarks.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <numeric>

namespace cli {
namespace {

constexpr std::string_view holds_nothing =
    "nothing is held there at that time; --received shows what arrived, and the verb timeline what was held";

std::vector<Origin> sorted_origins(const Inquiry& inquiry) {
    std::vector<Origin> origins = inquiry.origins();
    std::ranges::sort(origins);
    return origins;
}

/// Those to ask the engines about.
std::vector<Subject> subjects_with_any(const Inquiry& inquiry, Answer& answer) {
    if (!inquiry.request().origins.empty() && inquiry.origins().empty()) return {};
    for (const Origin origin : inquiry.origins())
        if (const auto why = why_nothing_from(inquiry, origin)) answer.explain_emptiness(*why);
    std::vector<Subject> subjects = subjects_of(inquiry);
    std::erase_if(subjects, [&](Subject subject) {
        if (whole_of(inquiry, subject.member) > 0) return false;
        if (const auto why = inquiry.asked().empty() ? std::nullopt : why_nothing_at(inquiry, subject.member))
            answer.explain_emptiness(*why);
        return true;
    });
    return subjects;
}

std::string_view why_no_origins(const Request& request) {
    if (request.rules.shard.count > 1) return "nothing there was born at an origin of this shard";
    return request.origins.empty() ? holds_nothing : "nothing of that origin is there; see also --received";
}

class OriginWriter {
public:
    OriginWriter(Inquiry& inquiry, Answer& answer)
        : inquiry_(&inquiry), answer_(&answer), wanted_(sorted_origins(inquiry)), merger_(inquiry),
          quantities_(inquiry), overdrafts_(inquiry), top_(inquiry.request(), answer) {
        std::vector<std::string_view> fields{"vertex", "origin", "kind"};
        quantities_.add_fields(fields);
        answer.begin(fields, why_no_origins(inquiry.request()));
    }

    void write(std::span<const Subject> subjects) {
        constexpr std::size_t at_once = 64;
        for (std::size_t first = 0; first < subjects.size(); first += at_once) {
            const std::size_t end = std::min(first + at_once, subjects.size());
            for (std::size_t i = first; i < end; ++i)
                inquiry_->engines().ask(subjects[i].member, inquiry_->request().received);
            const auto answers = inquiry_->engines().answers();
            for (std::size_t i = first; i < end; ++i) {
                whole_ += whole_of(*inquiry_, subjects[i].member);
                for (std::size_t policy = 0; policy < answers.size(); ++policy) add(answers[policy][i - first], policy);
                if (i + 1 == subjects.size() || subjects[i + 1].id != subjects[i].id) end_subject(subjects[i].id);
            }
        }
        quantities_.remark(*answer_);
        if (const auto remark = overdrafts_.remark()) answer_->remark(*remark);
    }

private:
    void add(const Portions& portions, std::size_t policy) {
        for (const auto& [origin, quantity] : portions) {
            if (!wanted_.empty() && origin != Origin::unknown() && !std::ranges::binary_search(wanted_, origin))
                continue;
            overdrafts_.count(origin, to_double(quantity));
            terms_.push_back({merger_.origin(origin), policy, quantity});
        }
    }

    void end_subject(VertexId id) {
        const Spelling& spell = inquiry_->spell();
        const auto whole = static_cast<double>(std::exchange(whole_, 0));
        top_.start_series();
        for (const Line& line : lines_of(std::exchange(terms_, {}), inquiry_->engines().policies())) {
            quantities_.count(line);
            if (!top_.admits(line.key)) continue;
            std::vector record{spell.vertex(id), spell.origin(line.key), Spelling::kind(line.key)};
            quantities_.add_cells(line, whole, record);
            answer_->add(std::move(record));
        }
    }

    Inquiry* inquiry_;
    Answer* answer_;
    std::vector<Origin> wanted_;
    Merger merger_;
    Quantities quantities_;
    Overdrafts overdrafts_;
    TopFilter top_;
    std::vector<Term> terms_; // Of the current subject.
    Wide whole_;
};

} // namespace

void origins(Inquiry& inquiry, Answer& answer) {
    OriginWriter(inquiry, answer).write(subjects_with_any(inquiry, answer));
}

void balances(Inquiry& inquiry, Answer& answer) {
    const Request& request = inquiry.request();
    const bool shows_groups = request.rules.has_groups() && !request.by_label;
    std::vector<std::string_view> fields{"vertex", "balance", "received", "sent", "born"};
    if (shows_groups) fields.emplace_back("group");
    answer.begin(fields, request.rules.shard.index > 0 ? "the first shard has the balances"
                                                       : "no interaction names that vertex");
    if (request.rules.shard.index > 0) return;

    std::vector<Subject> subjects = subjects_of(inquiry);
    if (request.top && !inquiry.asked().empty())
        std::ranges::stable_sort(subjects, std::greater{},
                                 [&](Subject subject) { return inquiry.balance(subject.id); });
    const Spelling& spell = inquiry.spell();
    TopFilter top(request, answer);
    tinprov::Account<Wide> sums{};
    for (std::size_t i = 0; i < subjects.size(); ++i) {
        const auto [id, member] = subjects[i];
        const auto [received, sent, born] = inquiry.engines().totals()->account(member);
        sums = {sums.received + received, sums.sent + sent, sums.born + born};
        if (i + 1 < subjects.size() && subjects[i + 1].id == id) continue;
        const tinprov::Account<Wide> account = std::exchange(sums, {});
        if (!top.admits()) continue;
        std::vector record{spell.vertex(id), spell.amount(Wide(account.received + account.born - account.sent)),
                           spell.amount(account.received), spell.amount(account.sent), spell.amount(account.born)};
        if (const std::uint32_t group = inquiry.role(id).group; shows_groups)
            record.push_back(spell.origin(group == tinprov::Grouped::none ? Origin::other() : Origin::group(group)));
        answer.add(record);
    }
}

void paths(Inquiry& inquiry, Answer& answer) {
    const Request& request = inquiry.request();
    std::vector<VertexId> via = inquiry.context().roster->via(inquiry.network());
    std::ranges::sort(via);
    const auto is_via = [&](VertexId v) { return std::ranges::binary_search(via, v); };
    std::vector<std::string_view> fields{"vertex", "origin", "kind", "quantity", "path", "times"};
    if (answer.shows_labels()) fields.emplace_back("path_labels");
    answer.begin(fields,
                 request.via.empty() ? why_no_origins(request) : "no lot that is held there has passed through --via");

    const Spelling& spell = inquiry.spell();
    const std::vector<Origin> wanted = sorted_origins(inquiry);
    Overdrafts overdrafts(inquiry);
    TopFilter top(request, answer);
    for (const auto [v, member] : subjects_with_any(inquiry, answer)) {
        const Lots lots = inquiry.engines().lots(v, wanted);
        std::vector<std::size_t> order(lots.portions.size());
        std::iota(order.begin(), order.end(), std::size_t{0});
        std::ranges::stable_sort(order, comes_before,
                                 [&](std::size_t i) -> const Portion& { return lots.portions[i]; });
        top.start_series();
        for (const std::size_t i : order) {
            const auto& [origin, quantity] = lots.portions[i];
            if (!request.via.empty() && std::ranges::none_of(lots.path(i).vertices, is_via)) continue;
            overdrafts.count(origin, to_double(quantity));
            if (!top.admits()) continue;
            const tinprov::Path<Instant> path = lots.path(i);
            std::vector record{spell.vertex(v),
                               spell.origin(origin),
                               Spelling::kind(origin),
                               spell.amount(quantity),
                               Cell::list(path.vertices, " > ", [&](VertexId stop) { return spell.vertex(stop); }),
                               Cell::list(path.times, " ", [&](Instant time) { return spell.time(time); })};
            if (answer.shows_labels())
                record.push_back(
                    Cell::list(path.vertices, " > ", [&](VertexId stop) { return spell.vertex(stop).label_cell(); }));
            answer.add(std::move(record));
        }
    }
    if (const auto remark = overdrafts.remark()) answer.remark(*remark);
}

} // namespace cli
