// Gram matrices with labels for entries, and the (signed) permutations of their points.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace search {

using Label = std::uint8_t;
constexpr int max_points = 9;

using Spelling = std::array<Label, 40>;  // whole words, with room for a size and all pairs of points
static_assert(1 + max_points * (max_points - 1) / 2 <= sizeof(Spelling));

// An ordered tuple of distinct points of a pattern, each perhaps negated.
struct Tuple {
    std::array<std::uint8_t, max_points> point{};
    unsigned negated = 0;  // by position
    unsigned used = 0;     // by point
    int size = 0;

    bool is_negated(int position) const { return negated >> position & 1; }
    bool holds(int p) const { return used >> p & 1; }

    void append(int p, bool negate) {
        point[size] = std::uint8_t(p);
        negated |= unsigned(negate) << size++;
        used |= 1u << p;
    }

    Tuple then(int p, bool negate) const {
        Tuple longer = *this;
        longer.append(p, negate);
        return longer;
    }

    // The tuple that `order` picks out of this one.
    Tuple reordered(const Tuple& order) const {
        Tuple result;
        for (int i = 0; i < order.size; ++i)
            result.append(point[order.point[i]], is_negated(order.point[i]) != order.is_negated(i));
        return result;
    }

    static Tuple first(int count) {
        Tuple tuple;
        while (tuple.size < count) tuple.append(tuple.size, false);
        return tuple;
    }
};

// Labels rise with the inner product, from 0 for -1 to `one` for 1. In the projective form, where points
// may be negated, the label of -x is therefore `one` minus the label of x.
struct Pattern {
    const Label* entries;
    int size;
    Label one;
    bool projective;

    int signs() const { return projective ? 2 : 1; }

    Label at(int p, int q, bool negate = false) const {
        Label label = entries[p * size + q];
        return Label(label + negate * (one - 2 * label));  // without a branch, which would be mispredicted
    }

    Label between(const Tuple& x, int i, const Tuple& y, int j) const {
        return at(x.point[i], y.point[j], x.is_negated(i) != y.is_negated(j));
    }

    // The tuple's Gram matrix below the diagonal, from row `from` on, and its size.
    Spelling spelling(const Tuple& tuple, int from) const {
        Spelling labels{Label(tuple.size)};
        int length = 1;
        for (int i = from; i < tuple.size; ++i)
            for (int j = 0; j < i; ++j) labels[length++] = between(tuple, i, tuple, j);
        return labels;
    }
};

// Visits every extension of `start` to all the points.
template <class Visit>
void for_each_order(const Pattern& pattern, const Tuple& start, Visit&& visit) {
    if (start.size == pattern.size) return visit(start);
    for (int p = 0; p < pattern.size; ++p)
        for (int negate = 0; negate < pattern.signs() && !start.holds(p); ++negate)
            for_each_order(pattern, start.then(p, negate), visit);
}

// For each point of a guest, the set of the host's points that it may become.
using Choices = std::array<unsigned, max_points>;

// Visits every extension of `start` in `host`, within the choices, whose Gram matrix is `guest`.
template <class Visit>
void for_each_placement(const Pattern& guest, const Pattern& host, const Choices& choices, const Tuple& start, Visit&& visit) {
    int next = start.size;
    if (next == guest.size) return visit(start);
    for (unsigned left = choices[next] & ~start.used; left; left &= left - 1)
        for (int negate = 0, p = __builtin_ctz(left); negate < host.signs(); ++negate) {
            int j = 0;
            while (j < next && host.at(p, start.point[j], bool(negate) != start.is_negated(j)) == guest.at(next, j)) ++j;
            if (j == next) for_each_placement(guest, host, choices, start.then(p, negate), visit);
        }
}

inline std::vector<Tuple> stabiliser(const Pattern& pattern, int fixed) {
    std::vector<Tuple> group;
    Choices any;
    any.fill((1u << pattern.size) - 1);
    for_each_placement(pattern, pattern, any, Tuple::first(fixed), [&](const Tuple& g) { group.push_back(g); });
    return group;
}

}  // namespace search
