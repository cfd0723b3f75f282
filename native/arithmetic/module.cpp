// Python's view of the arithmetic: shapes are checked here, and the GIL is released for the work.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <optional>
#include <stdexcept>

#include "interface.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace {

template <class T, size_t dimensions>
using Input = nb::ndarray<const T, nb::ndim<dimensions>, nb::c_contig, nb::device::cpu>;
using Words = Input<double, 2>;
using Floats = Input<double, 1>;
using Output = nb::ndarray<nb::numpy, double>;
using LongInput = Input<Limb, 2>;
using LongOutput = nb::ndarray<nb::numpy, Limb>;

void require(bool condition, const char* message) {
    if (!condition) throw std::invalid_argument(message);
}

template <class Item = double>
nb::ndarray<nb::numpy, Item> array_of(std::initializer_list<size_t> shape, bool zeroed) {
    size_t length = 1;
    for (size_t extent : shape) length *= extent;
    auto buffer = std::make_unique<Buffer>();
    double* data = zeroed ? buffer->zeros(length) : buffer->reserve(length);
    nb::capsule owner(buffer.release(), [](void* owned) noexcept { delete static_cast<Buffer*>(owned); });
    return {data, shape, owner};
}

Output zeros(std::initializer_list<size_t> shape) { return array_of(shape, true); }

Span span(const Output& array) { return {array.data(), array.shape(1)}; }

Span span(const Words& array, size_t words, size_t length) {
    require(array.shape(0) == words && array.shape(1) == length, "an array has the wrong shape");
    return {const_cast<double*>(array.data()), length};
}

LongOutput long_zeros(size_t length, size_t limbs) { return array_of<Limb>({length, limbs + 1}, true); }

Longs longs(const LongOutput& array) { return {array.data(), array.shape(1) - 1}; }

size_t checked_limbs(size_t limbs) {
    require(limbs >= 2 && limbs < 100'000, "a long number must have from 2 to 99999 limbs");
    return limbs;
}

Longs longs(const LongInput& array, size_t limbs, size_t length) {
    require(array.shape(0) == length && array.shape(1) == checked_limbs(limbs) + 1, "an array has the wrong shape");
    return {const_cast<Limb*>(array.data()), limbs};
}

// Rounds each integer, given by its limbs in two's complement, times its power of two.
LongOutput longs_from_integers(LongInput integers, Input<int64_t, 1> exponents, size_t limbs) {
    const size_t length = integers.shape(0), width = integers.shape(1);
    require(exponents.size() == length && width > 0, "an array has the wrong shape");
    LongOutput out = long_zeros(length, checked_limbs(limbs));
    std::vector<Limb> integer(width);
    for (size_t j = 0; j < length; ++j) {
        std::copy_n(integers.data() + j * width, width, integer.data());
        (longs(out) + j).assign(integer.data(), width, exponents(j));
    }
    return out;
}

LongOutput longs_from_words(Words words, size_t limbs) {
    LongOutput out = long_zeros(words.shape(1), checked_limbs(limbs));
    LongSum sum(limbs);
    for (size_t j = 0; j < words.shape(1); ++j) {
        for (size_t w = 0; w < words.shape(0); ++w) sum.add(words(w, j));
        sum.finish(longs(out) + j);
    }
    return out;
}

Output longs_to_floats(LongInput array) {
    const Longs numbers = longs(array, array.shape(1) - 1, array.shape(0));
    Output out = array_of({array.shape(0)}, false);
    for (size_t j = 0; j < array.shape(0); ++j) out.data()[j] = (numbers + j).to_double();
    return out;
}

void raise_pending_signal() {
    nb::gil_scoped_acquire held;
    if (PyErr_CheckSignals()) throw nb::python_error();
}

using NamedSet = std::pair<std::string_view, const InstructionSet*>;

// The instruction sets that this processor has, with the widest first.
std::vector<NamedSet> instruction_sets() {
    std::vector<NamedSet> sets;
    if (avx512_instructions()) sets.emplace_back("avx512", avx512_instructions());
    if (avx2_instructions()) sets.emplace_back("avx2", avx2_instructions());
    sets.emplace_back("portable", &portable_instructions());
    return sets;
}

const InstructionSet& instruction_set(std::string_view name) {
    for (const NamedSet& set : instruction_sets())
        if (set.first == name) return *set.second;
    throw std::invalid_argument("this processor lacks that instruction set");
}

// Block-diagonal matrices of given block sizes, as arrays of shape (words, length).
struct Blocks {
    const InstructionSet* instructions;
    Layout layout;
    std::shared_ptr<Pool> pool;

    Blocks(const std::vector<size_t>& sizes, int threads, std::string_view set)
        : instructions(&instruction_set(set)), layout(sizes, instructions->lane_count), pool(std::make_shared<Pool>(threads)) {
        require(threads > 0, "there must be a thread");
        for (size_t size : sizes) require(size > 0 && size <= 46336, "a block must have from 1 to 46336 rows");
    }

    const Arithmetic& arithmetic(size_t words) const {
        require(words >= 1 && words <= 3, "a number must have from one to three words");
        return *instructions->arithmetic[words - 1];
    }

    template <class Work>
    auto released(Work work) const {
        nb::gil_scoped_release released;
        Team team(*pool, raise_pending_signal);
        return work(team);
    }

    Span matrix(const Words& array, size_t words) const { return span(array, words, layout.length); }

    const double* matrix(const Floats& array) const {
        require(array.shape(0) == layout.length, "an array has the wrong shape");
        return array.data();
    }

    Output add(Words a, Words b, double factor) const {
        size_t words = a.shape(0), length = a.shape(1);
        Output out = array_of({words, length}, false);
        released([&](Team& team) {
            arithmetic(words).add(team, length, span(a, words, length), span(b, words, length), factor, span(out));
        });
        return out;
    }

    std::vector<double> dot(Words a, Words b) const {
        size_t words = a.shape(0), length = a.shape(1);
        std::vector<double> out(words);
        arithmetic(words).dot(length, span(a, words, length), span(b, words, length), {out.data(), 1});
        return out;
    }

    Output product(Words a, Words b, bool triangular) const {
        size_t words = a.shape(0);
        Output out = array_of({words, layout.length}, false);
        released([&](Team& team) {
            arithmetic(words).product(team, layout, {matrix(a, words), false, triangular}, matrix(b, words), span(out));
        });
        return out;
    }

    Output congruence(Words h, Words s, bool transposed, bool triangular) const {
        size_t words = h.shape(0);
        Output out = array_of({words, layout.length}, false);
        released([&](Team& team) {
            arithmetic(words).congruence(team, layout, {matrix(h, words), transposed, triangular}, matrix(s, words), span(out));
        });
        return out;
    }

    std::optional<Output> cholesky(Words s) const {
        size_t words = s.shape(0);
        Output out = zeros({words, layout.length});
        auto work = [&](Team& team) { return arithmetic(words).cholesky(team, layout, matrix(s, words), 0, span(out)); };
        return released(work) ? std::optional(out) : std::nullopt;
    }

    std::pair<Output, Output> eigen(Floats s, double tolerance) const {
        Output values = zeros({layout.rows}), vectors = array_of({layout.length}, false);
        released([&](Team& team) {
            instructions->spectra->decompose(team, layout, matrix(s), tolerance, values.data(), vectors.data());
        });
        return {values, vectors};
    }

    Output composed(Floats values, Floats vectors) const {
        require(values.shape(0) == layout.rows, "an array has the wrong shape");
        Output out = array_of({layout.length}, false);
        released([&](Team& team) { instructions->spectra->compose(team, layout, values.data(), matrix(vectors), out.data()); });
        return out;
    }

    Output symmetric_product(Floats a, Floats b) const {
        Output out = array_of({layout.length}, false);
        released([&](Team& team) { instructions->spectra->symmetric_product(team, layout, matrix(a), matrix(b), out.data()); });
        return out;
    }

    double least_eigenvalue(Floats s, Floats weights) const {
        return released([&](Team& team) { return instructions->spectra->least(team, layout, matrix(s), matrix(weights)); });
    }
};

// Where the matrices F_1..F_m have their entries. It keeps the arrays that it is given alive, without copying them.
struct Pattern {
    Blocks blocks;
    Input<int64_t, 1> first_segment, first_entry;
    Input<int32_t, 1> variable, place;
    Constraints f;

    Pattern(const Blocks& blocks, size_t variables, Input<int64_t, 1> first_segment, Input<int32_t, 1> variable,
            Input<int64_t, 1> first_entry, Input<int32_t, 1> place)
        : blocks(blocks), first_segment(first_segment), first_entry(first_entry), variable(variable), place(place),
          f{variables, first_segment.data(), variable.data(), first_entry.data(), place.data(), {}} {
        require(variables > 0 && layout().rows > 0, "there must be a variable and a block");
        require_partition(first_segment, layout().blocks.size(), variable.size());
        require_partition(first_entry, variable.size(), place.size());
        for (size_t index = 0; index < layout().blocks.size(); ++index) {
            int64_t first = f.first_segment[index], end = f.first_segment[index + 1];
            for (int64_t s = first; s < end; ++s)
                require(size_t(f.variable[s]) < variables && (s == first || f.variable[s - 1] < f.variable[s]),
                        "the variables of a block must be in range and increase");
            for (int64_t s = first; s < end; ++s) require_upper_triangle(layout().blocks[index], s);
        }
    }

    void require_upper_triangle(const Block& block, int64_t segment) const {
        size_t row = 0, next = 0;
        for (int64_t e = f.first_entry[segment]; e < f.first_entry[segment + 1]; ++e) {
            const size_t at = size_t(f.place[e]);
            require(at < block.area(), "an entry lies outside its block");
            if (at >= (row + 1) * block.stride) row = uint32_t(at) / uint32_t(block.stride);
            require(at >= next && at >= row * (block.stride + 1) && at < row * block.stride + block.size,
                    "the entries of a matrix must lie in its upper triangle, in order");
            next = at + 1;
        }
    }

    static void require_partition(const Input<int64_t, 1>& starts, size_t parts, size_t total) {
        const int64_t* start = starts.data();
        require(starts.size() == parts + 1 && start[0] == 0 && size_t(start[parts]) == total &&
                    std::is_sorted(start, start + parts + 1),
                "the starts must divide their array");
    }

    const Layout& layout() const { return blocks.layout; }
    Layout square() const { return {{f.variables}, blocks.instructions->lane_count}; }
};

// The matrices F_1..F_m, with entries that are sums of doubles.
struct Matrices : Pattern {
    Words values;
    size_t words;
    std::unique_ptr<Schur> plan;

    Matrices(const Pattern& pattern, Words values, Route route) : Pattern(pattern), values(values), words(values.shape(0)) {
        f.values = span(values, words, place.size());
        nb::gil_scoped_release released;
        plan = arithmetic().schur(layout(), f, route);
    }

    Matrices(const Matrices&) = delete;

    const Arithmetic& arithmetic() const { return blocks.arithmetic(words); }

    Output combine(Words x) const {
        Output out = array_of({words, layout().length}, false);
        blocks.released([&](Team& team) {
            arithmetic().combine(team, layout(), f, span(x, words, f.variables), span(out));
        });
        return out;
    }

    Output inner(Words s) const {
        Output out = zeros({words, f.variables});
        blocks.released([&](Team& team) { arithmetic().inner(team, layout(), f, blocks.matrix(s, words), span(out)); });
        return out;
    }

    Output schur(Words h) const {
        Output out = zeros({words, square().length});
        blocks.released([&](Team& team) { plan->add(team, blocks.matrix(h, words), span(out)); });
        return out;
    }

    std::optional<Output> factor(Words schur, double shift) const {
        const Layout square = this->square();
        Output out = zeros({words, square.length});
        auto work = [&](Team& team) {
            return arithmetic().cholesky(team, square, span(schur, words, square.length), shift, span(out));
        };
        return blocks.released(work) ? std::optional(out) : std::nullopt;
    }

    Output solve(Words u, Words b) const {
        const size_t size = f.variables, length = square().length;
        Output out = zeros({words, size});
        blocks.released([&](Team&) { arithmetic().solve(size, span(u, words, length), span(b, words, size), span(out)); });
        return out;
    }
};

// The matrices F_1..F_m with long entries, and all arithmetic at their precision. An array has a row for each number.
struct LongMatrices : Pattern {
    LongInput values;
    size_t limbs;
    std::unique_ptr<LongArithmetic> arithmetic;

    LongMatrices(const Pattern& pattern, LongInput values) : Pattern(pattern), values(values), limbs(values.shape(1) - 1) {
        const Longs numbers = longs(values, limbs, place.size());
        nb::gil_scoped_release released;
        arithmetic = blocks.instructions->long_arithmetic(layout(), f, numbers);
    }

    LongMatrices(const LongMatrices&) = delete;

    Longs matrix(const LongInput& array) const { return longs(array, limbs, layout().length); }
    Longs vector(const LongInput& array) const { return longs(array, limbs, f.variables); }

    LongOutput computed(size_t length, const std::function<void(Team&, Longs)>& work) const {
        LongOutput out = long_zeros(length, limbs);
        blocks.released([&](Team& team) { work(team, longs(out)); });
        return out;
    }

    LongOutput add(LongInput a, LongInput b, double factor) const {
        const size_t length = a.shape(0);
        return computed(length, [&](Team& team, Longs out) {
            arithmetic->add(team, length, longs(a, limbs, length), longs(b, limbs, length), factor, out);
        });
    }

    LongOutput dot(LongInput a, LongInput b) const {
        const size_t length = a.shape(0);
        return computed(1, [&](Team&, Longs out) { arithmetic->dot(length, longs(a, limbs, length), longs(b, limbs, length), out); });
    }

    LongOutput product(LongInput a, LongInput h) const {
        return computed(layout().length, [&](Team& team, Longs out) { arithmetic->product(team, matrix(a), matrix(h), out); });
    }

    LongOutput congruence(LongInput h, LongInput s, bool transposed) const {
        return computed(layout().length, [&](Team& team, Longs out) { arithmetic->congruence(team, matrix(h), matrix(s), transposed, out); });
    }

    std::optional<LongOutput> cholesky(LongInput s) const {
        bool definite = false;
        LongOutput u = computed(layout().length, [&](Team& team, Longs out) { definite = arithmetic->cholesky(team, matrix(s), out); });
        return definite ? std::optional(u) : std::nullopt;
    }

    LongOutput combine(LongInput x) const {
        return computed(layout().length, [&](Team& team, Longs out) { arithmetic->combine(team, vector(x), out); });
    }

    LongOutput inner(LongInput s) const {
        return computed(f.variables, [&](Team& team, Longs out) { arithmetic->inner(team, matrix(s), out); });
    }

    LongOutput schur(LongInput h) const {
        return computed(square().length, [&](Team& team, Longs out) { arithmetic->schur(team, matrix(h), out); });
    }

    std::optional<LongOutput> factor(LongInput schur, int shift_bits) const {
        const Longs s = longs(schur, limbs, square().length);
        bool definite = false;
        LongOutput u = computed(square().length, [&](Team& team, Longs out) { definite = arithmetic->factor(team, s, shift_bits, out); });
        return definite ? std::optional(u) : std::nullopt;
    }

    LongOutput solve(LongInput u, LongInput b) const {
        const Longs factor = longs(u, limbs, square().length);
        return computed(f.variables, [&](Team& team, Longs out) { arithmetic->solve(team, factor, vector(b), out); });
    }
};

}  // namespace

void define_decimals(nb::module_& module);

NB_MODULE(_arithmetic, module) {
    define_decimals(module);
    module.def("instruction_sets", [] {
        std::vector<std::string_view> names;
        for (const NamedSet& set : instruction_sets()) names.push_back(set.first);
        return names;
    });
    module.def("free_spare_memory", &Buffer::free_spares);
    module.def("saturate", [](std::string_view set, size_t rounds) { return instruction_set(set).saturate(rounds); },
               "instruction_set"_a, "rounds"_a);
    nb::enum_<Route>(module, "Route")
        .value("CHEAPER", Route::cheaper)
        .value("DENSE", Route::dense)
        .value("SPARSE", Route::sparse);
    nb::class_<Blocks>(module, "Blocks")
        .def(nb::init<const std::vector<size_t>&, int, std::string_view>(), "sizes"_a, "threads"_a, "instruction_set"_a)
        .def_prop_ro("lanes", [](const Blocks& self) { return self.instructions->lane_count; })
        .def("add", &Blocks::add, "a"_a, "b"_a, "factor"_a)
        .def("dot", &Blocks::dot, "a"_a, "b"_a)
        .def("product", &Blocks::product, "a"_a, "b"_a, "triangular"_a)
        .def("congruence", &Blocks::congruence, "h"_a, "s"_a, "transposed"_a, "triangular"_a)
        .def("cholesky", &Blocks::cholesky, "s"_a)
        .def("eigen", &Blocks::eigen, "s"_a, "tolerance"_a)
        .def("composed", &Blocks::composed, "values"_a, "vectors"_a)
        .def("symmetric_product", &Blocks::symmetric_product, "a"_a, "b"_a)
        .def("least_eigenvalue", &Blocks::least_eigenvalue, "s"_a, "weights"_a);
    nb::class_<Pattern>(module, "Pattern")
        .def(nb::init<const Blocks&, size_t, Input<int64_t, 1>, Input<int32_t, 1>, Input<int64_t, 1>, Input<int32_t, 1>>(),
             "blocks"_a, "variables"_a, "first_segment"_a, "variable"_a, "first_entry"_a, "place"_a);
    module.def("longs_from_integers", longs_from_integers, "integers"_a, "exponents"_a, "limbs"_a);
    module.def("longs_from_words", longs_from_words, "words"_a, "limbs"_a);
    module.def("longs_to_floats", longs_to_floats, "numbers"_a);
    nb::class_<LongMatrices>(module, "LongMatrices")
        .def(nb::init<const Pattern&, LongInput>(), "pattern"_a, "values"_a)
        .def("add", &LongMatrices::add, "a"_a, "b"_a, "factor"_a)
        .def("dot", &LongMatrices::dot, "a"_a, "b"_a)
        .def("product", &LongMatrices::product, "a"_a, "h"_a)
        .def("congruence", &LongMatrices::congruence, "h"_a, "s"_a, "transposed"_a)
        .def("cholesky", &LongMatrices::cholesky, "s"_a)
        .def("combine", &LongMatrices::combine, "x"_a)
        .def("inner", &LongMatrices::inner, "s"_a)
        .def("schur", &LongMatrices::schur, "h"_a)
        .def("factor", &LongMatrices::factor, "schur"_a, "shift_bits"_a)
        .def("solve", &LongMatrices::solve, "u"_a, "b"_a);
    nb::class_<Matrices>(module, "Matrices")
        .def(nb::init<const Pattern&, Words, Route>(), "pattern"_a, "values"_a, "route"_a = Route::cheaper)
        .def_prop_ro("schur_cycles", [](const Matrices& self) { return self.plan->cycles; })
        .def_prop_ro("sparse_blocks", [](const Matrices& self) { return self.plan->sparse_blocks; })
        .def("combine", &Matrices::combine, "x"_a)
        .def("inner", &Matrices::inner, "s"_a)
        .def("schur", &Matrices::schur, "h"_a)
        .def("factor", &Matrices::factor, "schur"_a, "shift"_a)
        .def("solve", &Matrices::solve, "u"_a, "b"_a);
}
