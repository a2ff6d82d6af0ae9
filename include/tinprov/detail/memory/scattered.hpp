#pragma once

#include <tinprov/detail/memory/table.hpp>

#include <cstddef>
#include <vector>

namespace tinprov::detail {

/// An array of which few elements are ever used. It makes them a shelf at a time, and finds one faster than a hash
/// table would.
template <class T>
class Scattered {
public:
    static constexpr std::size_t shelf_size = 64;
    static constexpr std::size_t shelf_bytes = shelf_size * sizeof(T); ///< The most that one `make` allocates.

    void resize(std::size_t size) { grow(shelves_, (size + shelf_size - 1) / shelf_size); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(shelves_) + (made_ * shelf_bytes); }

    /// The element, which is value-initialised at first. It never moves.
    [[nodiscard]] T& make(std::size_t i) {
        std::vector<T>& shelf = shelves_[i / shelf_size];
        if (shelf.empty()) {
            shelf.resize(shelf_size);
            ++made_;
        }
        return shelf[i % shelf_size];
    }

    /// For one that has been made.
    [[nodiscard]] T& operator[](std::size_t i) { return shelves_[i / shelf_size][i % shelf_size]; }
    [[nodiscard]] const T& operator[](std::size_t i) const { return shelves_[i / shelf_size][i % shelf_size]; }

private:
    std::vector<std::vector<T>> shelves_;
    std::size_t made_ = 0;
};

} // namespace tinprov::detail
