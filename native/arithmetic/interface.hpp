// What the arithmetic computes, apart from how. README.md is the guide to this folder.
#pragma once

// Every standard header that it uses comes here, ahead of the switch of instruction set, so that
// the linker can never pick a vectorised copy of a library function for the portable path.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "buffer.hpp"
#include "long/moduli.hpp"
#include "team.hpp"

#ifndef UNROLLED  // CMakeLists.txt switches it off where it would only slow the build
#define UNROLLED _Pragma("GCC unroll 16")
#endif

constexpr size_t round_up(size_t value, size_t unit) { return (value + unit - 1) / unit * unit; }

// An array of numbers, each the sum of a few doubles. Word w of number i is data[w * pitch + i].
struct Span {
    double* data;
    size_t pitch;

    Span operator+(size_t offset) const { return {data + offset, pitch}; }
    double& operator[](size_t index) const { return data[index]; }
    double* word(int w) const { return data + w * pitch; }
};

// The left factor of a product, which is a matrix or its transpose.
struct Left {
    Span a;
    bool transposed;
    bool triangular;  // whether `a` itself vanishes below its diagonal

    Left operator+(size_t offset) const { return {a + offset, transposed, triangular}; }
};

// A square block of a block-diagonal matrix, stored by rows that zeros pad to whole vectors.
struct Block {
    size_t size, stride, start, first_row;

    size_t area() const { return size * stride; }
};

struct Layout {
    std::vector<Block> blocks;
    std::vector<size_t> largest_first;
    size_t length = 0, rows = 0;
    double cubes = 0;

    Layout(const std::vector<size_t>& sizes, size_t lane_count) {
        for (size_t size : sizes) {
            largest_first.push_back(blocks.size());
            blocks.push_back({size, round_up(size, lane_count), length, rows});
            length += blocks.back().area();
            rows += size;
            cubes += double(size) * size * size;
        }
        std::stable_sort(largest_first.begin(), largest_first.end(),
                         [&](size_t a, size_t b) { return sizes[a] > sizes[b]; });
    }
};

// The entries of F_1..F_m on and above the diagonal. A segment holds those of one F_i in one block.
struct Constraints {
    size_t variables;
    const int64_t* first_segment;  // by block
    const int32_t* variable;       // by segment, increasing within a block
    const int64_t* first_entry;    // by segment
    const int32_t* place;          // by entry: row * stride + column, increasing within a segment
    Span values;                   // by entry
};

enum class Route { cheaper, dense, sparse };

// The plan for the Schur complement <h F_i hᵀ, h F_j hᵀ>, where nearly all of the solver's time goes.
struct Schur {
    double cycles = 0;  // the estimated cost of one call
    size_t sparse_blocks = 0;

    virtual ~Schur() = default;
    // Adds the upper triangle of the Schur complement to `out`, for an upper triangular h.
    virtual void add(Team&, Span h, Span out) const = 0;
};

// Arithmetic at one number of words. Results never overlap an argument.
// Those of `add`, `product`, `congruence` and `combine` start uninitialised, and the others as zeros.
struct Arithmetic {
    virtual ~Arithmetic() = default;
    // a + factor b
    virtual void add(Team&, size_t length, Span a, Span b, double factor, Span out) const = 0;
    virtual void dot(size_t length, Span a, Span b, Span out) const = 0;
    virtual void product(Team&, const Layout&, Left a, Span b, Span out) const = 0;
    // h s hᵀ, for a symmetric s
    virtual void congruence(Team&, const Layout&, Left h, Span s, Span out) const = 0;
    // Writes the upper triangular u with uᵀu = s + shift diag(s), or returns false if there is none.
    virtual bool cholesky(Team&, const Layout&, Span s, double shift, Span out) const = 0;
    // (uᵀu)⁻¹ b
    virtual void solve(size_t size, Span u, Span b, Span out) const = 0;
    // Σ x_i F_i
    virtual void combine(Team&, const Layout&, const Constraints&, Span x, Span out) const = 0;
    // <F_i, s> for each i
    virtual void inner(Team&, const Layout&, const Constraints&, Span s, Span out) const = 0;
    // Plans the Schur complement. The plan keeps references to the layout and the constraints.
    virtual std::unique_ptr<Schur> schur(const Layout&, const Constraints&, Route) const = 0;
};

// The same operations on long numbers, for one program. The left factor of a product is upper triangular, and so is
// the right one of `product`. All results but those of `add` start as zeros.
struct LongArithmetic {
    virtual ~LongArithmetic() = default;
    virtual void add(Team&, size_t length, Longs a, Longs b, double factor, Longs out) const = 0;
    virtual void dot(size_t length, Longs a, Longs b, Longs out) const = 0;
    virtual void product(Team&, Longs a, Longs h, Longs out) const = 0;
    virtual void congruence(Team&, Longs h, Longs s, bool transposed, Longs out) const = 0;
    virtual bool cholesky(Team&, Longs s, Longs out) const = 0;
    virtual void combine(Team&, Longs x, Longs out) const = 0;
    virtual void inner(Team&, Longs s, Longs out) const = 0;
    virtual void schur(Team&, Longs h, Longs out) const = 0;
    // Factors the Schur complement plus 2^-shift_bits times its diagonal, in the form that `solve` takes.
    virtual bool factor(Team&, Longs schur, int shift_bits, Longs out) const = 0;
    virtual void solve(Team&, Longs u, Longs b, Longs out) const = 0;
};

// Symmetric block-diagonal matrices of doubles. Numbers too large to square raise an overflow error.
struct Spectra {
    virtual ~Spectra() = default;
    // The eigenvectors are the rows of `vectors`. They leave entries of this relative size off the diagonal.
    virtual void decompose(Team&, const Layout&, const double* s, double tolerance, double* values,
                           double* vectors) const = 0;
    // The inverse of `decompose`.
    virtual void compose(Team&, const Layout&, const double* values, const double* vectors, double* s) const = 0;
    // (a b + b a)/2
    virtual void symmetric_product(Team&, const Layout&, const double* a, const double* b, double* out) const = 0;
    // Returns a close lower bound on the least eigenvalue, or -1/2 if that is smaller. Each entry of s is first
    // multiplied by its weight.
    virtual double least(Team&, const Layout&, const double* s, const double* weights) const = 0;
};

struct InstructionSet {
    size_t lane_count;
    const Arithmetic* arithmetic[3];  // for one to three words
    // The result keeps references to all three arguments. It uses `values` in place of those of the constraints.
    std::unique_ptr<LongArithmetic> (*long_arithmetic)(const Layout&, const Constraints&, Longs values);
    const Spectra* spectra;
    // Runs this many rounds of independent fused multiply-adds, and returns how many it did in all.
    double (*saturate)(size_t rounds);
};

const InstructionSet& portable_instructions();
const InstructionSet* avx2_instructions();    // null where the processor lacks AVX2 or FMA
const InstructionSet* avx512_instructions();  // null where it lacks AVX-512
