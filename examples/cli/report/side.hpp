#pragma once

#include "inquiry/inquiry.hpp"
#include "inquiry/roster.hpp"
#include "request/request.hpp"
#include "request/tables.hpp"

#include <concepts>
#include <utility>

namespace cli {

/// One of the questions behind a report: the report's request as another verb would put it, to the same rows.
class Side {
public:
    /// `edit` changes the request further.
    Side(Context context, Network& network, Verb verb, std::invocable<Request&> auto edit)
        : request_(derived(*context.request, verb, edit)), roster_(request_),
          inquiry_({&request_, &roster_, context.team, context.notes, context.upkeep}, network) {
        inquiry_.turn_to_chunk();
    }

    /// With no rows tracked yet.
    [[nodiscard]] Inquiry& inquiry() { return inquiry_; }

    [[nodiscard]] Inquiry& finished() {
        inquiry_.advance_to(inquiry_.end());
        return inquiry_;
    }

private:
    static Request derived(Request request, Verb verb, auto edit) {
        request.verb = verb;
        request.quiet = true; // It then needs no totals.
        if (request.rules.policy == Policy::history) request.rules.policy = Policy::proportional;
        edit(request);
        infer_from_verb(request);
        return request;
    }

    Request request_;
    Roster roster_;
    Inquiry inquiry_;
};

} // namespace cli
