#include "engine/adapter.hpp"

namespace cli {

std::unique_ptr<Engine> proportional_engine(const Setup& setup) {
    if (const auto* window = std::get_if<tinprov::Windowed>(&setup.scope)) return alarm_or_plain_engine(*window, setup);
    if (const auto* budget = std::get_if<tinprov::Budget>(&setup.scope)) return alarm_or_plain_engine(*budget, setup);
    if (setup.policy == Policy::dense) return alarm_or_plain_engine(scoped<tinprov::DenseProportional>(setup), setup);
    return alarm_or_plain_engine(scoped<tinprov::SparseProportional>(setup), setup);
}

std::unique_ptr<Engine> totals_engine(const Setup& setup) { return engine_of<PlainEngine>(tinprov::Totals{}, setup); }

} // namespace cli
