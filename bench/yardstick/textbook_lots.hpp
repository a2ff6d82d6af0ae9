// The paper's Algorithm 2, over a queue, a stack or a heap.
#pragma once

#include "textbook.hpp"

#include <functional>
#include <utility>

namespace yardstick::textbook {

struct DatedLot {
    std::uint32_t origin;
    std::uint32_t birth;
    double quantity;

    static DatedLot born(const Row& row, std::uint32_t order, double quantity) { return {row.source, order, quantity}; }
    void leave(std::uint32_t /*vertex*/) const {}
};

struct RoutedLot {
    std::uint32_t origin;
    double quantity;
    std::vector<std::uint32_t> path;

    static RoutedLot born(const Row& row, std::uint32_t /*order*/, double quantity) {
        return {row.source, quantity, {row.source}};
    }
    void leave(std::uint32_t vertex) { path.push_back(vertex); }
};

template <class L>
class Stack {
public:
    using Item = L;

    [[nodiscard]] std::size_t size() const { return lots_.size(); }
    [[nodiscard]] const L& operator[](std::size_t i) const { return lots_[i]; }
    L& next() { return lots_.back(); }
    void put(L lot) { lots_.push_back(std::move(lot)); }

    L take() {
        L lot = std::move(lots_.back());
        lots_.pop_back();
        return lot;
    }

private:
    std::vector<L> lots_;
};

/// A ring, whose capacity is a power of two.
class Queue {
public:
    using Item = Lot;

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] const Lot& operator[](std::size_t i) const { return ring_[slot(i)]; }
    Lot& next() { return ring_[head_]; }

    void put(Lot lot) {
        if (size_ == ring_.size()) {
            std::ranges::rotate(ring_, ring_.begin() + head_);
            ring_.resize(std::max<std::size_t>(2, 2 * ring_.size()));
            head_ = 0;
        }
        ring_[slot(size_++)] = lot;
    }

    Lot take() {
        --size_;
        return ring_[std::exchange(head_, slot(1))];
    }

private:
    [[nodiscard]] std::uint32_t slot(std::size_t i) const {
        return static_cast<std::uint32_t>((head_ + i) & (ring_.size() - 1));
    }

    std::vector<Lot> ring_;
    std::uint32_t head_ = 0;
    std::uint32_t size_ = 0;
};

template <std::strict_weak_order<std::uint32_t, std::uint32_t> LeavesLater>
class Heap {
public:
    using Item = DatedLot;

    [[nodiscard]] std::size_t size() const { return lots_.size(); }
    [[nodiscard]] const DatedLot& operator[](std::size_t i) const { return lots_[i]; }
    DatedLot& next() { return lots_.front(); }

    void put(DatedLot lot) {
        lots_.push_back(lot);
        std::ranges::push_heap(lots_, order);
    }

    DatedLot take() {
        std::ranges::pop_heap(lots_, order);
        const DatedLot lot = lots_.back();
        lots_.pop_back();
        return lot;
    }

private:
    static constexpr auto order = [](const DatedLot& a, const DatedLot& b) { return LeavesLater{}(a.birth, b.birth); };

    std::vector<DatedLot> lots_;
};

template <class B>
concept Buffer = requires(B buffer) {
    { buffer.next() } -> std::same_as<typename B::Item&>;
    buffer.put(buffer.take());
};

template <Buffer B>
class Lots {
public:
    explicit Lots(std::uint32_t vertices) : buffers_(vertices) {}

    void step(const Row& row) {
        B& from = buffers_[row.source];
        B& to = buffers_[row.destination];
        double rest = row.quantity;
        while (rest > 0 && from.size() > 0) {
            const bool is_split = from.next().quantity > rest;
            auto lot = is_split ? from.next() : from.take();
            if (is_split) {
                from.next().quantity -= rest;
                lot.quantity = rest;
            }
            rest -= lot.quantity;
            lot.leave(row.source);
            to.put(std::move(lot));
        }
        if (rest > 0) to.put(B::Item::born(row, order_, rest));
        ++order_;
    }

    [[nodiscard]] Origins origins(std::uint32_t v) const {
        Origins sums;
        const B& buffer = buffers_[v];
        for (std::size_t i = 0; i < buffer.size(); ++i) sums[buffer[i].origin] += buffer[i].quantity;
        return sums;
    }

private:
    std::vector<B> buffers_;
    std::uint32_t order_ = 0;
};

using Fifo = Lots<Queue>;
using Lifo = Lots<Stack<Lot>>;
using LifoWithPaths = Lots<Stack<RoutedLot>>;
using LeastRecentlyBorn = Lots<Heap<std::greater<>>>;
using MostRecentlyBorn = Lots<Heap<std::less<>>>;

} // namespace yardstick::textbook
