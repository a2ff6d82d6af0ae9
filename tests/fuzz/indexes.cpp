// Any bytes are refused as an index, or give one that answers. They get valid checksums too, or none would be walked.
#include "../support/index_bytes.hpp"
#include "fuzz.hpp"

#include <tinprov/index.hpp>

using namespace tinprov;

namespace {

template <class Policy>
void try_as(test::Bytes bytes, bool is_forged) {
    // NOLINTBEGIN(bugprone-empty-catch): each is a clear refusal.
    try {
        if (is_forged) test::forge_checksums(bytes);
        const auto index = Index<Policy>::view(bytes);
        if (index.interactions().size() > 2) static_cast<void>(test::many_answers(index, 4));
    } catch (const BadCheckpoint&) {
    } catch (const Rejected&) {
    } // NOLINTEND(bugprone-empty-catch)
}

} // namespace

void fuzz(std::string_view input) {
    for (const bool is_forged : {false, true}) {
        try_as<Fifo>(test::bytes_of(input), is_forged);
        try_as<Lifo>(test::bytes_of(input), is_forged);
    }
}
