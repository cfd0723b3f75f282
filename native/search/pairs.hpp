// The ways to write a set as a placement of the pinned tuple and two flags that cover the rest.
#pragma once

#include <algorithm>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <tuple>
#include <unordered_map>

#include "colours.hpp"

namespace search {

constexpr int max_free = 4;

inline std::uint64_t word(const Label* labels) {
    std::uint64_t eight;
    std::memcpy(&eight, labels, sizeof eight);
    return eight;
}

using Cross = std::array<Label, max_free * max_free>;  // between the free points of two flags

struct Pair {
    std::int32_t first, second, set, count;
    Cross cross;

    auto key() const { return std::tuple(first, second, word(cross.data()), word(cross.data() + 8)); }
};

// Sorts the pairs, and adds up the counts of equal ones.
inline void merge(std::vector<Pair>& pairs) {
    std::sort(pairs.begin(), pairs.end(), [](const Pair& a, const Pair& b) { return a.key() < b.key(); });
    std::size_t kept = 0;
    for (const Pair& pair : pairs)
        if (kept && pairs[kept - 1].key() == pair.key()) pairs[kept - 1].count += pair.count;
        else pairs[kept++] = pair;
    pairs.resize(kept);
}

struct SpellingHash {
    std::size_t operator()(const Spelling& labels) const {
        std::uint64_t hash = 0;
        for (std::size_t i = 0; i < labels.size(); i += 8)
            hash = (hash ^ hash >> 29 ^ word(labels.data() + i)) * 0x9E3779B97F4A7C15u;
        return hash ^ hash >> 32;
    }
};

struct Flag {
    int index;
    Tuple points;  // ordered and signed to match the flag's representative
};

// The ordered pairs of subsets, of at most `most` points each, whose union is all of so many points.
struct Covers {
    std::vector<unsigned> parts;
    std::vector<std::pair<int, int>> pairs;  // as places in `parts`

    Covers(int points, int most) {
        for (unsigned part = 0; part < 1u << points; ++part)
            if (const int size = __builtin_popcount(part); size <= most && points - size <= most) parts.push_back(part);
        for (int i = 0; i < int(parts.size()); ++i)
            for (int j = 0; j < int(parts.size()); ++j)
                if ((parts[i] | parts[j]) + 1 == 1u << points) pairs.emplace_back(i, j);
    }
};

class FlagTable {
public:
    FlagTable(const Pattern& pinned, const std::vector<Pattern>& flags)
        : pinned_(pinned), colours_(Triangles(pinned).colours((1u << pinned.size) - 1)) {
        for (const Pattern& flag : flags) {
            int index = int(stabilisers_.size());
            free_ = std::max(free_, flag.size - pinned.size);
            stabilisers_.push_back(stabiliser(flag, pinned.size));
            for_each_order(flag, Tuple::first(pinned.size), [&](const Tuple& order) {
                auto known = spellings_.try_emplace(flag.spelling(order, pinned.size), Flag{index, inverse(order)});
                if (known.first->second.index != index) throw std::invalid_argument("a flag occurs twice");
            });
        }
    }

    // Counts the ordered pairs whose first flag does not come after their second.
    std::vector<Pair> count_pairs(const Pattern& set, int index) const {
        std::vector<Pair> pairs;
        if (set.size < pinned_.size || set.size > pinned_.size + 2 * free_) return pairs;
        // Negating a placement negates its flags' points and changes no pair: count one of the two, twice.
        int mirrored = set.projective && pinned_.size > 0;
        const Covers covers(set.size - pinned_.size, free_);
        std::vector<std::optional<Flag>> flags(covers.parts.size());
        auto visit = [&](const Tuple& placement) {
            flags_around(set, placement, covers.parts, flags);
            for (auto [i, j] : covers.pairs)
                if (const auto &a = flags[i], &b = flags[j]; a && b && a->index <= b->index)
                    pairs.push_back({a->index, b->index, index, 1 + mirrored, cross(set, a->points, b->points)});
        };
        Triangles triangles(set);
        for (unsigned subset = 0; subset < 1u << set.size; ++subset) {
            if (__builtin_popcount(subset) != pinned_.size) continue;
            Choices choices = choices_in(subset, triangles.colours(subset));
            if (!mirrored) for_each_placement(pinned_, set, choices, Tuple{}, visit);
            for (unsigned left = mirrored ? choices[0] : 0; left; left &= left - 1)
                for_each_placement(pinned_, set, choices, Tuple{}.then(__builtin_ctz(left), false), visit);
        }
        merge(pairs);
        for (Pair& pair : pairs) pair.cross = least_equivalent(pair, set.one);
        merge(pairs);
        return pairs;
    }

    // The flag, if it is a known one, that these points form; they begin with a placement.
    std::optional<Flag> identify(const Pattern& set, const Tuple& points) const {
        auto found = spellings_.find(set.spelling(points, pinned_.size));
        if (found == spellings_.end()) return std::nullopt;
        return Flag{found->second.index, points.reordered(found->second.points)};
    }

private:
    static Tuple inverse(const Tuple& order) {
        Tuple result;
        for (int p = 0; p < order.size; ++p)
            for (int i = 0; i < order.size; ++i)
                if (order.point[i] == p) result.append(i, order.is_negated(i));
        return result;
    }

    // A placement keeps the colours.
    Choices choices_in(unsigned subset, const Colours& colours) const {
        Choices choices{};
        for (int i = 0; i < pinned_.size; ++i)
            for (int p = 0; p < max_points; ++p) choices[i] |= (unsigned(colours[p] == colours_[i]) << p) & subset;
        return choices;
    }

    // Finds the flag that each of these subsets of the other points forms with the placement.
    void flags_around(const Pattern& set, const Tuple& placement, const std::vector<unsigned>& parts,
                      std::vector<std::optional<Flag>>& flags) const {
        Tuple others;
        for (int p = 0; p < set.size; ++p)
            if (!placement.holds(p)) others.append(p, false);
        for (std::size_t k = 0; k < parts.size(); ++k) {
            Tuple points = placement;
            for (unsigned left = parts[k]; left; left &= left - 1) points.append(others.point[__builtin_ctz(left)], false);
            flags[k] = identify(set, points);
        }
    }

    Cross cross(const Pattern& set, const Tuple& x, const Tuple& y) const {
        Cross labels;
        labels.fill(Label(set.one + 1));  // the label of an absent point
        for (int i = pinned_.size; i < x.size; ++i)
            for (int j = pinned_.size; j < y.size; ++j)
                labels[(i - pinned_.size) * max_free + j - pinned_.size] = set.between(x, i, y, j);
        return labels;
    }

    // Invariant vectors cannot tell apart two cross matrices that differ by the flags' stabilisers.
    Cross least_equivalent(const Pair& pair, Label one) const {
        const Cross& labels = pair.cross;
        int pins = pinned_.size;
        Cross least = labels;
        for (const Tuple& g : stabilisers_[pair.first])
            for (const Tuple& h : stabilisers_[pair.second]) {
                Cross moved = labels;
                for (int i = pins; i < g.size; ++i)
                    for (int j = pins; j < h.size; ++j) {
                        Label label = labels[(g.point[i] - pins) * max_free + h.point[j] - pins];
                        moved[(i - pins) * max_free + j - pins] = g.is_negated(i) != h.is_negated(j) ? one - label : label;
                    }
                least = std::min(least, moved);
            }
        return least;
    }

    Pattern pinned_;
    Colours colours_;
    int free_ = 0;
    std::vector<std::vector<Tuple>> stabilisers_;
    std::unordered_map<Spelling, Flag, SpellingHash> spellings_;  // every order and sign of every flag's free points
};

}  // namespace search
