// The arithmetic over all blocks at once. Included once for each instruction set, after its `Lanes` and `HOT`.

#include "words.hpp"

#include "grid.hpp"
#include "tile.hpp"

#include "dense.hpp"

#include "cholesky.hpp"
#include "constraints.hpp"
#include "dense_schur.hpp"
#include "sparse_schur.hpp"
#include "spectrum.hpp"

// Runs work(index of a block, scratch memory) for every block.
template <class Work>
void each_block(Team& team, const Layout& layout, double cycles, Work work) {
    std::vector<Buffer> buffers(team.members(cycles));
    // Blocks of one row come last, and go out in batches.
    constexpr size_t batch = 64;
    const auto& order = layout.largest_first;
    size_t singly = 0;
    while (singly < order.size() && layout.blocks[order[singly]].size > 1) ++singly;
    team.run(singly + (order.size() - singly + batch - 1) / batch, int(buffers.size()), [&](size_t task, int who) {
        if (task < singly) return work(order[task], buffers[who]);
        size_t first = singly + (task - singly) * batch;
        for (size_t at = first; at < std::min(first + batch, order.size()); ++at) work(order[at], buffers[who]);
    });
}

#include "long/arithmetic.hpp"

// Each block takes the route with less work, as counted from where its entries lie.
template <int N>
class SchurOf final : public Schur {
public:
    SchurOf(const Layout& layout, const Constraints& f, Route route) : layout_(layout), f_(f) {
        for (size_t index : layout.largest_first) {
            const typename DenseSchur<N>::Share dense(layout, f, index);
            if (!dense.segments) continue;
            typename SparseSchur<N>::Share sparse(layout, f, index);
            if (route == Route::cheaper ? sparse.cycles < dense.cycles() : route == Route::sparse) {
                cycles += sparse.cycles;
                sparse_.push_back(std::move(sparse));
            } else {
                cycles += dense.cycles();
                dense_.push_back(index);
            }
        }
        sparse_blocks = sparse_.size();
    }

    void add(Team& team, Span h, Span out) const override {
        DenseSchur<N>::add(team, layout_, f_, h, dense_, out);
        SparseSchur<N>::add(team, f_, h, sparse_, out);
    }

private:
    const Layout& layout_;
    const Constraints& f_;
    std::vector<size_t> dense_;
    std::vector<typename SparseSchur<N>::Share> sparse_;
};

template <int N>
struct ArithmeticOf final : Arithmetic {
    static double sparse_cycles(const Layout& layout, const Constraints& f) {
        return (2 + cycles_per_term<N>) * f.first_entry[f.first_segment[layout.blocks.size()]];
    }

    template <class T>
    HOT static void add_at(size_t j, Span a, Span b, double factor, Span out) {
        auto sum = Number<N, T>::load(a + j);
        sum.add_product(Number<N, T>::of(factor), Number<N, T>::load(b + j));
        sum.normalised().store(out + j);
    }

    void add(Team& team, size_t length, Span a, Span b, double factor, Span out) const override {
        constexpr size_t piece = 1 << 14;
        team.run_or_loop((length + piece - 1) / piece, team.members(N * length / 2), [&](size_t task, int) {
            size_t j = task * piece;
            const size_t end = std::min(j + piece, length);
            for (; j + lane_count <= end; j += lane_count) add_at<Lanes>(j, a, b, factor, out);
            for (; j < end; ++j) add_at<double>(j, a, b, factor, out);
        });
    }

    void dot(size_t length, Span a, Span b, Span out) const override { dot_product<N>(length, a, b).store(out); }

    void product(Team& team, const Layout& layout, Left a, Span b, Span out) const override {
        each_block(team, layout, cycles_per_term<N> * layout.cubes, [&](size_t index, Buffer&) {
            const Block& block = layout.blocks[index];
            for (Span matrix : {b, a.a, out}) fetch_block<N>(block, matrix + block.start);
            multiply<N>(team, block, a + block.start, b + block.start, Part::whole, out + block.start);
        });
    }

    void congruence(Team& team, const Layout& layout, Left h, Span s, Span out) const override {
        each_block(team, layout, cycles_per_term<N> * layout.cubes, [&](size_t index, Buffer& buffer) {
            const Block& block = layout.blocks[index];
            congruence_of_block<N>(team, block, h + block.start, s + block.start, buffer, out + block.start);
        });
    }

    bool cholesky(Team& team, const Layout& layout, Span s, double shift, Span out) const override {
        const double cycles = cycles_per_term<N> * layout.cubes / 3;
        if (layout.blocks.size() == 1)
            return cholesky_of_block<N>(team, team.members(cycles / 30), layout.blocks[0], s, shift, 0, out);
        std::atomic<bool> definite{true};
        each_block(team, layout, cycles, [&](size_t index, Buffer&) {
            const Block& block = layout.blocks[index];
            if (!cholesky_of_block<N>(team, 1, block, s + block.start, shift, 0, out + block.start)) definite = false;
        });
        return definite;
    }

    void solve(size_t size, Span u, Span b, Span out) const override { solve_factored<N>(size, u, b, out); }

    void combine(Team& team, const Layout& layout, const Constraints& f, Span x, Span out) const override {
        each_block(team, layout, sparse_cycles(layout, f), [&](size_t index, Buffer&) {
            const Block& block = layout.blocks[index];
            for (int w = 0; w < N; ++w) std::fill_n(out.word(w) + block.start, block.area(), 0.0);
            for (int64_t segment = f.first_segment[index]; segment < f.first_segment[index + 1]; ++segment)
                add_segment<N>(f, segment, Number<N>::load(x + f.variable[segment]), out + block.start);
            normalise<N>(out + block.start, block.area());
            mirror(block, N, Part::upper, out + block.start);
        });
    }

    void inner(Team& team, const Layout& layout, const Constraints& f, Span s, Span out) const override {
        std::vector<Number<N>> shares(f.first_segment[layout.blocks.size()]);
        each_block(team, layout, sparse_cycles(layout, f), [&](size_t index, Buffer& buffer) {
            Span weights = folded<N>(layout.blocks[index], s + layout.blocks[index].start, buffer);
            for (int64_t segment = f.first_segment[index]; segment < f.first_segment[index + 1]; ++segment)
                shares[segment] = weigh_segment<N>(f, segment, weights);
        });
        for (size_t segment = 0; segment < shares.size(); ++segment) {
            shares[segment].add(Number<N>::load(out + f.variable[segment]));
            shares[segment].normalised().store(out + f.variable[segment]);
        }
    }

    std::unique_ptr<Schur> schur(const Layout& layout, const Constraints& f, Route route) const override {
        return std::unique_ptr<Schur>(new SchurOf<N>(layout, f, route));
    }
};

struct BlockSpectra final : Spectra {
    static Span part(const double* matrix, const Block& block) { return {const_cast<double*>(matrix) + block.start, 0}; }

    static void require_finite(const Block& block, Span s) {
        if (!(dot_product<1>(block.area(), s, s).word[0] < 1e300)) throw std::overflow_error("a matrix is out of the range of doubles");
    }

    void decompose(Team& team, const Layout& layout, const double* s, double tolerance, double* values,
                   double* vectors) const override {
        each_block(team, layout, 2 * layout.cubes + 50.0 * layout.length, [&](size_t index, Buffer& buffer) {
            const Block& block = layout.blocks[index];
            require_finite(block, part(s, block));
            Tridiagonal reduced(team, block, s + block.start, buffer);
            reduced.decompose(tolerance, values + block.first_row, vectors + block.start);
        });
    }

    void compose(Team& team, const Layout& layout, const double* values, const double* vectors, double* s) const override {
        each_block(team, layout, cycles_per_term<1> * layout.cubes + layout.length, [&](size_t index, Buffer& buffer) {
            const Block& block = layout.blocks[index];
            const Span rows = part(vectors, block), scaled{buffer.reserve(block.area()), 0};
            for (size_t i = 0; i < block.size; ++i)
                for (size_t j = i * block.stride; j < (i + 1) * block.stride; j += lane_count)
                    Numbers<1>::load(rows + j).scaled(values[block.first_row + i]).store(scaled + j);
            multiply<1>(team, block, {rows, true, false}, scaled, Part::whole, part(s, block));
        });
    }

    void symmetric_product(Team& team, const Layout& layout, const double* a, const double* b, double* out) const override {
        each_block(team, layout, cycles_per_term<1> * layout.cubes + layout.length, [&](size_t index, Buffer& buffer) {
            const Block& block = layout.blocks[index];
            const Span product{buffer.reserve(block.area()), 0}, mean = part(out, block);
            for (Span matrix : {part(b, block), part(a, block), mean}) fetch_block<1>(block, matrix);
            multiply<1>(team, block, {part(a, block), false, false}, part(b, block), Part::whole, product);
            transpose(block, 1, product, mean);
            for (size_t j = 0; j < block.area(); j += lane_count) {
                auto sum = Numbers<1>::load(mean + j);
                sum.add(Numbers<1>::load(product + j));
                sum.scaled(0.5).store(mean + j);
            }
        });
    }

    double least(Team& team, const Layout& layout, const double* s, const double* weights) const override {
        std::atomic<double> least{-0.5};
        each_block(team, layout, layout.cubes, [&](size_t index, Buffer& buffer) {
            const Block& block = layout.blocks[index];
            Buffer own;
            const Span weighed{own.reserve(block.area()), 0};
            for (size_t j = 0; j < block.area(); j += lane_count)
                Numbers<1>::load(part(s, block) + j).scaled(Numbers<1>::load(part(weights, block) + j).word[0]).store(weighed + j);
            require_finite(block, weighed);
            double known = least;
            if (clearly_exceeds(team, block, weighed.data, known, buffer)) return;
            const double found = Tridiagonal(team, block, weighed.data, buffer).least(known);
            while (found < known && !least.compare_exchange_weak(known, found)) {}
        });
        return least;
    }
};

inline double saturate(size_t rounds) {
    constexpr int chains = 12;
    Lanes sums[chains];
    UNROLLED for (int c = 0; c < chains; ++c) sums[c] = double(c);
    for (size_t round = 0; round < rounds; ++round)
        UNROLLED for (int c = 0; c < chains; ++c) sums[c] = fused(sums[c], 0.5, 0.5);
    // Every chain converges to 1, so their total counts them, and the compiler must run them all.
    auto total = Numbers<1>::of(0.0);
    UNROLLED for (int c = 0; c < chains; ++c) total.add(sums[c], 0);
    return sum_of_lanes(total).word[0] * rounds;
}

inline const InstructionSet& instructions() {
    static const InstructionSet set{
        lane_count, {new ArithmeticOf<1>, new ArithmeticOf<2>, new ArithmeticOf<3>}, long_arithmetic, new BlockSpectra, saturate};
    return set;
}
