#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/history/log.hpp>
#include <tinprov/detail/history/passes.hpp>
#include <tinprov/detail/history/routes.hpp>
#include <tinprov/detail/history/sweeps.hpp>
#include <tinprov/detail/host.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/options.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace tinprov {

/// A handle to a vertex at one moment of a `History`, for later questions. It is also valid in a copy of that history,
/// or in one loaded from its checkpoint. A history whose log differs up to that moment throws `std::invalid_argument`.
class Probe {
    friend struct detail::Access;

    Probe(detail::Moment moment, std::uint64_t digest) : moment_(moment), digest_(digest) {}

    detail::Moment moment_;
    std::uint64_t digest_; // Of the log up to that moment.
};

/// Exact proportional provenance on a network of any size, for any moment of the past.
///
/// Where a `Tracker` keeps every answer up to date, this only logs the stream, at 16 bytes and a packed `Time` a step.
/// A question then costs one pass over the log and 16 bytes a vertex. Questions that are asked together share passes,
/// one to a SIMD lane. It is a value as a tracker is, and inherits `open`, `process` and `balance`.
template <detail::Number Quantity = double, detail::Clock Time = std::int64_t>
class History : public detail::Host<detail::Log<Quantity, Time>, Quantity, Time> {
    using Host = detail::Host<detail::Log<Quantity, Time>, Quantity, Time>;
    using Host::core;
    using When = detail::Exactly<Time>;
    using Shares = std::vector<Share<double>>;
    using Holdings = std::vector<Holding<double>>;

public:
    using share_type = Share<double>;

    History() : History(Options{}) {}

    /// Throws `std::invalid_argument` for a bad setting.
    explicit History(const Options& options) : History(Scope<Time>{}, options) {}
    explicit History(const Scope<Time>& scope, const Options& options = {})
        : Host({}, options), sweeps_(detail::Access::sweeps(detail::or_default(options.kernels))) {
        this->set_scope(scope);
    }

    /// A probe of `v` now, or after the interactions at `time`. Interactions that are processed later never affect it.
    [[nodiscard]] Probe probe(detail::AnyId v) const { return probe_after(v, log().steps().size()); }
    [[nodiscard]] Probe probe(detail::AnyId v, const When& time) const {
        return probe_after(v, log().count_through(time.value));
    }

    /// One share for each origin of what `v` holds, in no fixed order.
    [[nodiscard]] Shares provenance(detail::AnyId v) const {
        return this->balance(v) > Quantity{} ? look_back(probe(v), false) : Shares{};
    }
    [[nodiscard]] Shares provenance(detail::AnyId v, const When& time) const {
        return look_back(probe(v, time), false);
    }
    [[nodiscard]] Shares provenance(const Probe& probe) const { return look_back(probe, false); }
    [[nodiscard]] std::vector<Shares> provenance(std::span<const Probe> probes) const {
        return look_back(probes, false);
    }

    /// The same for all that `v` has received from other vertices, whether it has kept it or not.
    [[nodiscard]] Shares received(detail::AnyId v) const { return look_back(probe(v), true); }
    [[nodiscard]] Shares received(detail::AnyId v, const When& time) const { return look_back(probe(v, time), true); }
    [[nodiscard]] Shares received(const Probe& probe) const { return look_back(probe, true); }
    [[nodiscard]] std::vector<Shares> received(std::span<const Probe> probes) const { return look_back(probes, true); }

    /// The vertices that hold some of an origin's quantity, in order of id.
    [[nodiscard]] Holdings destinations(Origin origin) const {
        return std::move(destinations(std::span(&origin, 1)).front());
    }
    [[nodiscard]] Holdings destinations(Origin origin, const When& time) const {
        return std::move(destinations(std::span(&origin, 1), time).front());
    }
    [[nodiscard]] Holdings destinations(detail::AnyId origin) const { return destinations(Origin::vertex(origin)); }
    [[nodiscard]] Holdings destinations(detail::AnyId origin, const When& time) const {
        return destinations(Origin::vertex(origin), time);
    }
    [[nodiscard]] std::vector<Holdings> destinations(std::span<const Origin> origins) const {
        return look_forward(origins, log().steps().size());
    }
    [[nodiscard]] std::vector<Holdings> destinations(std::span<const Origin> origins, const When& time) const {
        return look_forward(origins, log().count_through(time.value));
    }

    /// The interactions by which `holders` got what they now hold of `origins`, or of all origins if there are none.
    /// Each has only the part that ends there. It costs two passes, and 8 bytes a step.
    [[nodiscard]] std::vector<Carried<double, Time>> carried(std::span<const VertexId> holders,
                                                             std::span<const Origin> origins = {}) const {
        const std::set<Origin> followed(origins.begin(), origins.end());
        const std::vector<double> by_step = detail::carried_to(past(), holders, [&](detail::Label label) {
            return followed.empty() || followed.contains(core().labels().origin_of(label));
        });
        std::vector<Carried<double, Time>> found;
        detail::for_each_carrier(past(), by_step, [&](std::size_t step, std::size_t leg) {
            found.push_back({log().time(step), by_step[step], leg});
        });
        return found;
    }

private:
    [[nodiscard]] const detail::Log<Quantity, Time>& log() const { return core().store(); }

    [[nodiscard]] Probe probe_after(VertexId v, std::size_t steps) const {
        return detail::Access::make<Probe>(detail::Moment{v, steps}, log().digest(steps));
    }

    [[nodiscard]] detail::Past past() const {
        const auto& since = core().since();
        return {log().steps(),    log().marks(),         log().transactions(),
                &core().labels(), core().vertices() + 1, since ? log().count_before(since->time) : 0};
    }

    /// Splits `questions` into batches of one for each SIMD lane, and calls `pass(sweeps, batch)` for each batch.
    template <class Question>
    void in_turns(std::span<const Question> questions, auto pass) const {
        while (!questions.empty()) {
            const std::size_t count = std::min(questions.size(), sweeps_.lanes);
            pass(count == 1 ? detail::Lanes<void>::sweeps() : sweeps_, questions.first(count));
            questions = questions.subspan(count);
        }
    }

    [[nodiscard]] Shares look_back(const Probe& probe, bool receipts) const {
        return std::move(look_back(std::span(&probe, 1), receipts).front());
    }

    [[nodiscard]] std::vector<Shares> look_back(std::span<const Probe> probes, bool receipts) const {
        std::vector<detail::Moment> moments;
        for (const Probe& probe : probes) {
            const std::size_t steps = moments.emplace_back(detail::Access::moment(probe)).steps;
            detail::expect(steps <= log().steps().size() && log().digest(steps) == detail::Access::digest(probe),
                           "History: the probe is of another history");
        }
        std::vector<Shares> answers;
        in_turns<detail::Moment>(moments, [&](detail::Sweeps sweeps, std::span<const detail::Moment> some) {
            for (const auto& parts : detail::BackwardPass(past(), sweeps, some, receipts).run())
                answers.push_back(this->with_origins(parts));
        });
        return answers;
    }

    [[nodiscard]] std::vector<Holdings> look_forward(std::span<const Origin> origins, std::size_t steps) const {
        std::vector<Holdings> answers;
        in_turns(origins, [&](detail::Sweeps sweeps, std::span<const Origin> some) {
            std::ranges::move(detail::ForwardPass(past(), sweeps, some).run(steps), std::back_inserter(answers));
        });
        return answers;
    }

    detail::Sweeps sweeps_;
};

} // namespace tinprov
