// Each case must fail to compile, with the message that tests/CMakeLists.txt names. With none chosen, this compiles.
#include <tinprov/tinprov.hpp>

#include <cstdint>

using namespace tinprov;

namespace {

template <class Time, class Quantity>
struct Row {
    VertexId source, destination;
    Time time;
    Quantity quantity;
};

} // namespace

int main() try {
#if defined(FRACTION_INTO_INTEGER)
    Tracker<Fifo, std::int64_t>().process(Row<int, double>{});
#elif defined(WIDE_INTEGER_INTO_DOUBLE)
    Tracker<Fifo>().process(Row<int, std::int64_t>{});
#elif defined(FRACTIONAL_TIME)
    Tracker<Fifo>().process(Row<double, double>{});
#elif defined(FRACTION_IN_BRACES)
    double quantity = 2.9;
    Tracker<Fifo, std::int64_t>().process({0, 1, 1, quantity});
#elif defined(FRACTIONAL_MOMENT)
    return History<>().provenance(1, -1.5).size();
#elif defined(LOTS_OF_A_MIXTURE)
    return Tracker<DenseProportional>().lots(0).size();
#elif defined(PATHS_OF_A_MIXTURE)
    Tracker<WithPaths<SparseProportional>>();
#elif defined(SCOPED_BUDGET)
    Scoped<Budget>();
#elif defined(NO_POLICY)
    Tracker<int>();
#elif defined(ALERTS_UNDER_A_SCOPE)
    Alerts(Tracker<Selective>(), 1);
#else
    Tracker<Fifo>().process(Row<int, float>{});
    Tracker<Fifo, float, unsigned>().process({0, 1, 10, 2.5});
#endif
} catch (const std::exception&) {
    return 1;
}
