// The data behind each part of the page. page/data.d.ts describes it.
#pragma once

#include "analysis/analysis.hpp"
#include "output/spelling.hpp"
#include "output/value.hpp"
#include "verbs/namesakes.hpp"

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// What the sections of one network's report share. Each finds what the next needs.
struct Study {
    Context context;
    const Network* network;
    Spelling spell;

    /// A backward report is about a vertex, and its "parties" are the origins of what that vertex holds. A forward
    /// report is about an origin, and its parties are the holders.
    bool looks_forward;
    std::vector<Origin> subjects; ///< Several if they are namesakes. Backwards there is one.
    NameId asset;                 ///< Of the parties.

    std::vector<Origin> main_parties = {};    ///< Those that get a colour.
    std::vector<Origin> listed_parties = {};  ///< Those of the table that have a part in what is held, largest first.
    std::map<VertexId, Instant> reached = {}; ///< The vertices on the subject's routes, and since when.
    std::vector<Placed> flows = {};           ///< Forwards: the edges that the origin crossed.
    std::size_t fullest_row = 0; ///< Backwards: the rows after which the vertex last held most, if it ends empty.
    std::vector<std::string> remarks = {};

    [[nodiscard]] Origin subject() const { return subjects.front(); }

    /// Forwards: where the subject is or has been. Its holders are of the study's asset, and its edges of any.
    [[nodiscard]] Spread spread(const Analysis& analysis, std::size_t engine, Aspect aspect) const {
        std::map<std::pair<VertexId, VertexId>, Amount> sums;
        for (const Spread& one : spreads_of(analysis, engine, subjects, aspect))
            for (const auto& [v, quantity, source] : one.places)
                if (aspect == Aspect::edges ? !network->are_twins(source, v) : network->asset_of(v) == asset)
                    sums[{aspect == Aspect::edges ? network->first_twin(source) : 0, network->first_twin(v)}] +=
                        quantity;
        Spread all;
        for (const auto& [ends, quantity] : sums) all.places.push_back({ends.second, quantity, ends.first});
        return all;
    }

    /// A question about the report's subject, with no remarks.
    [[nodiscard]] Question question(Verb verb) const {
        const Question& asked = context.plan->question;
        return {
            .verb = verb, .vertices = asked.vertices, .origins = asked.origins, .at = asked.at, .wants_remarks = false};
    }

    /// The report's rules, with the proportional method left open where they ask for a history, which keeps no flows.
    [[nodiscard]] Rules rules() const {
        Rules same = context.plan->rules;
        if (same.policy == Policy::history) same.policy = Policy::proportional;
        return same;
    }

    /// For the report's input.
    [[nodiscard]] Plan plan(Question question, Rules rules) const {
        Task task{std::move(question), std::move(rules), context.plan->input};
        infer_from_verb(task);
        task.rules.leave_last = context.plan->rules.leave_last; // Whichever origins this question has.
        Plan plan = make_plan(std::move(task));
        plan.stays_upstream =
            !looks_forward && plan.question.verb != Verb::alerts && !plan.rules.strict && !plan.rules.forgets();
        return plan;
    }
};

/// `held` has the parties, as `analysis` has found them.
[[nodiscard]] Value finding_section(const Study& study, const Analysis& analysis, const Shares& held);

[[nodiscard]] Value parties_section(Study& study);
[[nodiscard]] Value timeline_section(Study& study);
[[nodiscard]] Value routes_section(Study& study);
[[nodiscard]] Value alerts_section(Study& study);

} // namespace cli
