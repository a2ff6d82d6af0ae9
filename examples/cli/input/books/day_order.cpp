#include "input/books/day_order.hpp"

#include <map>
#include <utility>

namespace cli {
namespace {

/// A line that states a balance, after the lines of its file that lead up to it and state none.
struct BalanceStep {
    std::span<const DayLine> lines;
    Wide before;
    Wide after;
};

struct DaySteps {
    std::vector<BalanceStep> steps;
    std::vector<DayLine> rest; // They come after their file's last balance.
};

DaySteps steps_of(std::span<const DayLine> day) {
    DaySteps found;
    std::size_t first = 0;
    Wide change;
    for (std::size_t i = 0; i < day.size(); ++i) {
        const std::optional<Wide>& balance = day[i].balance;
        change += day[i].change;
        if (!balance && i + 1 < day.size() && day[i + 1].file == day[i].file) continue;
        const std::span<const DayLine> lines = day.subspan(first, i + 1 - first);
        if (balance)
            found.steps.push_back({lines, *balance - change, *balance});
        else
            found.rest.insert(found.rest.end(), lines.begin(), lines.end());
        first = i + 1;
        change = 0;
    }
    return found;
}

/// Steps are edges between balances, so an order that fits is an Euler trail. Hierholzer's algorithm finds one if there
/// is any, and takes the earliest step where it has a choice. The result still needs checking.
std::vector<DayLine> chained(std::span<const DayLine> day, const Wide& start) {
    const auto [steps, rest] = steps_of(day);
    std::multimap<Wide, const BalanceStep*> unused;
    for (const BalanceStep& step : steps) unused.emplace(step.before, &step);
    std::vector<const BalanceStep*> walk;
    std::vector<const BalanceStep*> backwards;
    while (true) {
        const Wide& here = walk.empty() ? start : walk.back()->after;
        if (const auto next = unused.lower_bound(here); next != unused.end() && next->first == here) {
            walk.push_back(unused.extract(next).mapped());
        } else if (walk.empty()) {
            break;
        } else {
            backwards.push_back(walk.back());
            walk.pop_back();
        }
    }
    std::vector<DayLine> order;
    for (std::size_t i = backwards.size(); i-- > 0;)
        order.insert(order.end(), backwards[i]->lines.begin(), backwards[i]->lines.end());
    order.insert(order.end(), rest.begin(), rest.end());
    return order;
}

/// The balance that more steps leave than reach, which is where a trail must start.
std::optional<Wide> start_of_trail(std::span<const DayLine> day) {
    std::map<Wide, std::ptrdiff_t> departures;
    const DaySteps found = steps_of(day);
    for (const BalanceStep& step : found.steps) {
        ++departures[step.before];
        --departures[step.after];
    }
    for (const BalanceStep& step : found.steps)
        if (departures[step.before] > 0) return step.before;
    return found.steps.empty() ? std::nullopt : std::optional(found.steps.front().before);
}

/// Some banks state only the balance at the end of the day, on any of its lines or on all.
std::optional<Wide> start_by_closing_balance(std::span<const DayLine> day) {
    std::optional<Wide> closing;
    Wide change;
    for (const DayLine& line : day) {
        if (line.balance && (line.is_repeat || (closing && closing != line.balance))) return std::nullopt;
        if (line.balance) closing = line.balance;
        change += line.change;
    }
    return closing ? std::optional(*closing - change) : std::nullopt;
}

std::optional<Wide> start_in_own_order(std::span<const DayLine> day) {
    Wide change;
    for (const DayLine& line : day) {
        change += line.change;
        if (line.balance) return *line.balance - change;
    }
    return std::nullopt;
}

} // namespace

std::size_t first_misfit(std::span<const DayLine> day, Wide start) {
    for (std::size_t i = 0; i < day.size(); ++i) {
        start += day[i].change;
        if (day[i].balance.value_or(start) != start) return i;
    }
    return day.size();
}

bool order_day(std::vector<DayLine>& day, const Wide& start) {
    if (first_misfit(day, start) == day.size()) return true;
    const auto adopt = [&](std::vector<DayLine> order) {
        if (order.size() != day.size() || first_misfit(order, start) != order.size()) return false;
        day = std::move(order);
        return true;
    };
    const std::vector<DayLine> turned(day.rbegin(), day.rend());
    return adopt(turned) || adopt(chained(day, start)) || adopt(chained(turned, start)) ||
           start_by_closing_balance(day) == start;
}

bool fits_either_way(std::span<const DayLine> day) {
    const std::vector<DayLine> turned(day.rbegin(), day.rend());
    const std::optional<Wide> top = start_in_own_order(day);
    const std::optional<Wide> bottom = start_in_own_order(turned);
    return top && bottom && top != bottom && first_misfit(day, *top) == day.size() &&
           first_misfit(turned, *bottom) == day.size();
}

std::vector<Wide> likely_starts(std::span<const DayLine> day) {
    const std::vector<DayLine> turned(day.rbegin(), day.rend());
    std::vector<Wide> starts;
    for (const std::optional<Wide>& start : {start_in_own_order(day), start_in_own_order(turned), start_of_trail(day),
                                             start_of_trail(turned), start_by_closing_balance(day)})
        if (start) starts.push_back(*start);
    return starts;
}

} // namespace cli
